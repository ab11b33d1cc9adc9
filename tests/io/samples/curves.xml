<!-- A square with a bite and a bulge, 3 µm thick. -->
<?xml version="1.0" encoding="UTF-8"?>
<xml>
 <Geometry type="BSpline">
  <Basis type="BSplineBasis">
   <KnotVector degree="1">0 0 1/3 1 1</KnotVector>
  </Basis>
  <coefs geoDim="2">1 0  2 0  2 2</coefs>
 </Geometry>
 <Geometry type="Nurbs">
  <Basis type="NurbsBasis">
   <Basis type="BSplineBasis">
    <KnotVector degree="2">0 0 0 1 1 1</KnotVector>
   </Basis>
   <weights>1 0.7071067811865476 1</weights>
  </Basis>
  <coefs geoDim="3">1 0 0  1 1 0  0 1 0</coefs>
 </Geometry>
 <Geometry type="BSpline">
  <Basis type="BSplineBasis">
   <KnotVector degree="2">0 0 0 0.5 0.5 1 1 1</KnotVector>
  </Basis>
  <coefs geoDim="2">
   0 1
   0 1.5
   0 2
   1 3
   2 2
  </coefs>
 </Geometry>
</xml>

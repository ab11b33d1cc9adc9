<?xml version="1.0" encoding="UTF-8"?>
<xml>
 <Geometry type="TensorBSpline2" id="0">
  <Basis type="TensorBSplineBasis2">
   <Basis type="BSplineBasis" index="0"><KnotVector degree="1">0 0 1 1</KnotVector></Basis>
   <Basis type="BSplineBasis" index="1"><KnotVector degree="1">0 0 1 1</KnotVector></Basis>
  </Basis>
  <coefs geoDim="2">-2 -1  0 -1  -1.5 0  2.6 1.5</coefs>
 </Geometry>
 <Geometry type="TensorBSpline2" id="1">
  <Basis type="TensorBSplineBasis2">
   <Basis type="BSplineBasis" index="0"><KnotVector degree="1">0 0 1 1</KnotVector></Basis>
   <Basis type="BSplineBasis" index="1"><KnotVector degree="1">0 0 1 1</KnotVector></Basis>
  </Basis>
  <coefs geoDim="2">0 -1  2 -1  2.6 1.5  1.5 0</coefs>
 </Geometry>
 <Geometry type="TensorBSpline2" id="2">
  <Basis type="TensorBSplineBasis2">
   <Basis type="BSplineBasis" index="0"><KnotVector degree="1">0 0 1 1</KnotVector></Basis>
   <Basis type="BSplineBasis" index="1"><KnotVector degree="1">0 0 1 1</KnotVector></Basis>
  </Basis>
  <coefs geoDim="2">2.6 1.5  1.5 0  0 1  1 1</coefs>
 </Geometry>
 <Geometry type="TensorBSpline2" id="3">
  <Basis type="TensorBSplineBasis2">
   <Basis type="BSplineBasis" index="0"><KnotVector degree="1">0 0 1 1</KnotVector></Basis>
   <Basis type="BSplineBasis" index="1"><KnotVector degree="1">0 0 1 1</KnotVector></Basis>
  </Basis>
  <coefs geoDim="2">-1.5 0  2.6 1.5  -1 1  0 1</coefs>
 </Geometry>
</xml>

% Solves Poisson's equation with GeoPDEs on a multipatch file, for compare.py.
% Prints the area of each subdomain, and the L2 error on each level.
function poisson_geopdes (file, k, levels)
  [geometry, boundaries, ~, subdomains] = mp_geo_load (file);
  degree = max (geometry(1).nurbs.order) - 1;
  printf ('areas');
  for subdomain = subdomains
    area = 0;
    for patch = geometry(subdomain.patches)
      breaks = cellfun (@unique, patch.nurbs.knots, 'UniformOutput', false);
      [nodes, weights] = msh_set_quad_nodes (breaks, msh_gauss_nodes ([12 12]));
      cells = msh_precompute (msh_cartesian (breaks, nodes, weights, patch));
      area += sum (cells.quad_weights(:) .* cells.jacdet(:));
    end
    printf (' %.17g', area);
  end

  exact = @(x, y, varargin) sin (k * x + 0.3) .* cos (k * y);
  problem = struct ('geo_name', file, 'nmnn_sides', [], ...
                    'drchlt_sides', 1:numel (boundaries), 'h', exact, ...
                    'c_diff', @(x, y) ones (size (x)), ...
                    'f', @(x, y) 2 * k^2 * exact (x, y));
  printf ('\nerrors');
  for level = 0:levels - 1
    method = struct ('degree', [degree degree], 'regularity', [degree degree] - 1, ...
                     'nsub', [2 2] .^ level, 'nquad', [degree degree] + 2);
    [~, msh, space, u] = mp_solve_laplace (problem, method);
    printf (' %.17g', sp_l2_error (space, msh, u, exact));
  end
  printf ('\n');
end

// The switched cylinder for GetDP, in metres: finest at its surface.
inner_radius = 50; outer_radius = 100;
Include "../../meshes/two-circles.geo";
DefineConstant[ size = 4 ];
Mesh.ScalingFactor = 1e-3; Mesh.MeshSizeExtendFromBoundary = 0;
Field[1] = MathEval;
Field[1].F = Sprintf("%g * (1 + Max(Sqrt(x * x + y * y) - 50, 0) / 10)", size);
Background Field = 1;

// TEAM 30a for GetDP, in metres: fine in the rotor's skin and the air gap, coarser inwards and outwards.
Include "../../meshes/team30.geo";
DefineConstant[ size = 2 ];
Mesh.ScalingFactor = 1e-3; Mesh.MeshSizeExtendFromBoundary = 0;
Field[1] = MathEval; Field[1].F = Sprintf("%g * (1 + Abs(Sqrt(x * x + y * y) - 27) / 9)", size);
Background Field = 1;

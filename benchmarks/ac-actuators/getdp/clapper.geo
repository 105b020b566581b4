// The clapper for GetDP: graded towards the iron's corners, fine in the armature, with air out to 20 m.
Include "../../../meshes/clapper.geo";
DefineConstant[ size = 0.5 ];
circle[] = Abs(CombinedBoundary{ Surface{:}; });
Circle(900) = {0, 0, 0, 20000};
Curve Loop(900) = {900}; Curve Loop(910) = {circle[]}; Plane Surface(900) = {900, 910};
// Groups 1 to 6 are those of the included file, in its order.
Physical Surface(7) = {900};
Physical Curve(8) = {900};

Transfinite Curve{circle[]} = 600;
Field[1] = Distance; Field[1].PointsList = {Point In BoundingBox{-21, -13, -1, 21, 21, 1}};
Field[2] = MathEval; Field[2].F = Sprintf("%g * (0.005 + 0.22 * F1)", size);
Field[3] = Box; Field[3].VIn = 0.45 * size; Field[3].VOut = 1e9;
Field[3].XMin = -20.5; Field[3].XMax = 20.5; Field[3].YMin = -12.5; Field[3].YMax = 0;
Field[3].ZMin = -1; Field[3].ZMax = 1;
Field[4] = Min; Field[4].FieldsList = {2, 3};
Background Field = 4;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.ScalingFactor = 1e-3;

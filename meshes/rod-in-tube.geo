// A round rod inside a tube, in a circle of air. Millimetres.
SetFactory("OpenCASCADE");
DefineConstant[ rod = 8, bore = 11, outside = 14 ];
Disk(1) = {0, 0, 0, rod}; Disk(2) = {0, 0, 0, bore}; Disk(3) = {0, 0, 0, outside}; Disk(4) = {0, 0, 0, 1.5 * outside};
BooleanDifference(14) = { Surface{4}; Delete; }{ Surface{3}; };
BooleanDifference(13) = { Surface{3}; Delete; }{ Surface{2}; };
BooleanDifference(12) = { Surface{2}; Delete; }{ Surface{1}; };
BooleanFragments{ Surface{:}; Delete; }{}
Physical Surface("rod") = {1};
Physical Surface("tube") = {13};
Physical Surface("air") = {12, 14};
Physical Curve("far") = Abs(CombinedBoundary{ Surface{:}; });

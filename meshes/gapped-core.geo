// Half-section of a pot core with a gap in its post, and a winding as one block. Millimetres.
SetFactory("OpenCASCADE");
DefineConstant[ gap = 0.5 ];
Rectangle(1) = {6.5, -4.75, 0, 3.8, 9.5};
Rectangle(11) = {0, -8, 0, 12.75, 16}; Rectangle(12) = {5.65, -5.6, 0, 5.15, 11.2}; Rectangle(13) = {0, -gap / 2, 0, 6, gap};
BooleanDifference(2) = { Surface{11}; Delete; }{ Surface{12, 13}; Delete; };
Rectangle(3) = {0, -16, 0, 22, 32};
BooleanFragments{ Surface{:}; Delete; }{}
air[] = Surface{:}; air[] -= {1, 2};
Physical Surface("winding") = {1};
Physical Surface("core") = {2};
Physical Surface("air") = air[];
far[] = Abs(CombinedBoundary{ Surface{:}; });
far[] -= Curve In BoundingBox{-1, -20, -1, 0.1, 20, 1};
Physical Curve("far") = far[];

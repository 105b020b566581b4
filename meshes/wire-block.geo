// A row of `layers` round wires across a slot, one pitch high: a slice of a tall winding. Metres.
// With drawn = 0 the wires are one block.
SetFactory("OpenCASCADE");
DefineConstant[ drawn = 0, layers = 4, pitch = 1e-3, diameter = 0.8e-3 ];
Rectangle(100) = {0, 0, 0, layers * pitch, pitch};
Rectangle(101) = {-pitch, 0, 0, pitch, pitch};
Rectangle(102) = {layers * pitch, 0, 0, pitch, pitch};
If (drawn)
  For i In {1 : layers}
    Disk(i) = {(i - 0.5) * pitch, pitch / 2, 0, diameter / 2};
  EndFor
EndIf
BooleanFragments{ Surface{:}; Delete; }{}
air[] = Surface{:};
If (drawn)
  air[] -= {1 : layers};
  For i In {1 : layers}
    Physical Surface(Sprintf("wire%g", i)) = {i};
  EndFor
Else
  air[] -= {100};
  Physical Surface("block") = {100};
EndIf
Physical Surface("air") = air[];
rim[] = Abs(CombinedBoundary{ Surface{:}; });
mouth[] = Curve In BoundingBox{(layers + 0.9) * pitch, -1, -1, 1, 1, 1};
rim[] -= mouth[];
Physical Curve("iron") = rim[];
Physical Curve("mouth") = mouth[];

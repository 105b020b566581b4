// GetDP: torque and rotor loss of TEAM 30a at seven speeds, on one second-order mesh. The Robin condition on the
// outer circle is exact for the fundamental, and the stator screens the other harmonics.
Group {
  Steel = Region[1]; Aluminium = Region[2]; Stator = Region[3]; Rotor = Region[{1, 2}];
  Sides = Region[{5:10}]; Domain = Region[{1:10}]; Far = Region[11]; Whole = Region[{Domain, Far}];
}
Function {
  mu0 = 4e-7 * Pi;
  nu[Region[{Steel, Stator}]] = 1 / (30 * mu0); nu[Region[{2, 4:10}]] = 1 / mu0;
  sigma[Steel] = 1.6e6; sigma[Aluminium] = 3.72e7;
  For i In {0:5}
    source[Region[{5 + i}]] = 3.1e6 * Complex[Cos[i * Pi / 3], -Sin[i * Pi / 3]];
  EndFor
  velocity[] = $speed * Vector[-Y[], X[], 0];
}
Jacobian { { Name J; Case { { Region Far; Jacobian Sur; } { Region All; Jacobian Vol; } } } }
Integration { { Name I; Case { { Type Gauss; Case {
  { GeoElement Triangle2; NumberOfPoints 6; } { GeoElement Line2; NumberOfPoints 3; } } } } } }
FunctionSpace { { Name A; Type Form0;
  BasisFunction { { Name n; NameOfCoef a; Function BF_Node; Support Whole; Entity NodesOf[All]; } } } }
Formulation { { Name Eddy; Type FemEquation;
  Quantity { { Name a; Type Local; NameOfSpace A; } }
  Equation {
    Integral { [ nu[] * Dof{d a}, {d a} ]; In Domain; Jacobian J; Integration I; }
    Integral { DtDof [ sigma[] * Dof{a}, {a} ]; In Rotor; Jacobian J; Integration I; }
    Integral { [ sigma[] * velocity[] * Dof{d a}, {a} ]; In Rotor; Jacobian J; Integration I; }
    Integral { [ -source[], {a} ]; In Sides; Jacobian J; Integration I; }
    Integral { [ Dof{a} / (mu0 * 0.08), {a} ]; In Far; Jacobian J; Integration I; }
  }
} }
Resolution { { Name Speeds;
  System { { Name S; NameOfFormulation Eddy; Type ComplexValue; Frequency 60; } }
  Operation {
    For i In {0:6}
      Evaluate[ $speed = 200 * i ]; Generate[S]; Solve[S]; PostOperation[Results];
    EndFor
  }
} }
PostProcessing { { Name Eddy; NameOfFormulation Eddy; Quantity {
  { Name torque; Value { Integral {
    [ -Re[ sigma[] * (Dt[{a}] + velocity[] * {d a}) * Conj[Vector[-Y[], X[], 0] * {d a}] ] ];
    In Rotor; Jacobian J; Integration I; } } }
  { Name loss; Value { Integral { [ sigma[] * SquNorm[Dt[{a}] + velocity[] * {d a}] ]; In Rotor; Jacobian J; Integration I; } } }
} } }
PostOperation { { Name Results; NameOfPostProcessing Eddy; Operation {
  Print[ torque[Rotor], OnGlobal, Format Table ]; Print[ loss[Rotor], OnGlobal, Format Table ];
} } }

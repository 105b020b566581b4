// GetDP: the central field, loss and torque of a spinning cylinder after a step in the applied field.
// Crank-Nicolson with `steps` equal steps between output times, each span with one factorisation; two short
// backward Euler steps at the start keep it from ringing, and a very short one at each output gives the rate there.
// The Robin condition is exact for this field.
DefineConstant[ steps = 20, speed = 90 ];
Group { Metal = Region[1]; Domain = Region[{1, 2}]; Rim = Region[3]; Whole = Region[{1:3}]; }
Function {
  mu0 = 4e-7 * Pi; sigma = 3.54e7; velocity[] = speed * Vector[-Y[], X[], 0];
  times() = {0, 0.005, 0.02, 0.05, 0.2};
  start = times(1) / steps;
}
Jacobian { { Name J; Case { { Region Rim; Jacobian Sur; } { Region All; Jacobian Vol; } } } }
Integration { { Name I; Case { { Type Gauss; Case {
  { GeoElement Triangle2; NumberOfPoints 6; } { GeoElement Line2; NumberOfPoints 3; } } } } } }
FunctionSpace { { Name A; Type Form0;
  BasisFunction { { Name n; NameOfCoef a; Function BF_Node; Support Whole; Entity NodesOf[All]; } } } }
Formulation { { Name Eddy; Type FemEquation;
  Quantity { { Name a; Type Local; NameOfSpace A; } }
  Equation {
    Integral { [ Dof{d a} / mu0, {d a} ]; In Domain; Jacobian J; Integration I; }
    Integral { DtDof [ sigma * Dof{a}, {a} ]; In Metal; Jacobian J; Integration I; }
    Integral { [ sigma * velocity[] * Dof{d a}, {a} ]; In Metal; Jacobian J; Integration I; }
    Integral { [ Dof{a} / (mu0 * 0.1), {a} ]; In Rim; Jacobian J; Integration I; }
    Integral { [ -2 * 0.1 * Y[] / (mu0 * 0.1), {a} ]; In Rim; Jacobian J; Integration I; }
  }
} }
Resolution { { Name March;
  System { { Name S; NameOfFormulation Eddy; } }
  Operation {
    InitSolution[S]; GenerateSeparate[S];
    TimeLoopTheta[0, start * 0.99, start / 2, 1] { Update[S, 1]; Solve[S]; }
    For i In {1:4}
      from = (i == 1) ? start : times(i - 1); step = (times(i) - from) / (steps + 0.01);
      Evaluate[ $first = 1 ];
      TimeLoopTheta[from, times(i) - step / 2, step, 0.5] {
        Update[S, 1];
        Test[ $first ] { Solve[S]; Evaluate[ $first = 0 ]; } { SolveAgain[S]; }
      }
      TimeLoopTheta[times(i) - step / 100, times(i) - step / 200, step / 100, 0.5] { Update[S, 1]; Solve[S]; }
      PostOperation[Results];
    EndFor
  }
} }
PostProcessing { { Name Eddy; NameOfFormulation Eddy; Quantity {
  { Name b; Value { Term { [ Vector[CompY[{d a}], -CompX[{d a}], 0] ]; In Metal; Jacobian J; } } }
  { Name loss; Value { Integral { [ sigma * SquNorm[Dt[{a}] + velocity[] * {d a}] ]; In Metal; Jacobian J; Integration I; } } }
  { Name torque; Value { Integral { [ -sigma * (Dt[{a}] + velocity[] * {d a}) * velocity[] * {d a} / speed ];
    In Metal; Jacobian J; Integration I; } } }
} } }
PostOperation { { Name Results; NameOfPostProcessing Eddy; LastTimeStepOnly 1; Operation {
  Print[ b, OnPoint {0, 0, 0}, Format SimpleTable ];
  Print[ loss[Metal], OnGlobal, Format Table ]; Print[ torque[Metal], OnGlobal, Format Table ];
} } }

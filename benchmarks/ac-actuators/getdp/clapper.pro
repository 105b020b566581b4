// The impedance of the clapper's coil, with second-order elements. A uniform sheet on the 60 mm circle keeps
// the mean of A there at zero, and so returns the armature's net current.
Group {
  Armature = Region[1]; Iron = Region[{1, 2}]; Go = Region[3]; Back = Region[4]; Coil = Region[{3, 4}];
  Air = Region[{3:5, 7}]; Circle = Region[6]; Far = Region[8];
  Domain = Region[{Iron, Air}]; Whole = Region[{Domain, Circle}];
}
Function {
  mu0 = 4e-7 * Pi;
  nu[Iron] = 1 / (2000 * mu0); nu[Air] = 1 / mu0;
  sigma = 2e6;
  turn_density[Go] = 200 / 144e-6; turn_density[Back] = -200 / 144e-6;
}
Constraint { { Name Zero; Case { { Region Far; Value 0; } } } }
Jacobian { { Name J; Case { { Region Circle; Jacobian Sur; } { Region Domain; Jacobian Vol; } } } }
Integration {
  { Name I; Case { { Type Gauss; Case {
    { GeoElement Triangle; NumberOfPoints 7; } { GeoElement Line; NumberOfPoints 4; } } } } }
}
FunctionSpace {
  { Name Potential; Type Form0;
    BasisFunction {
      { Name linear; NameOfCoef at_nodes; Function BF_Node; Support Whole; Entity NodesOf[All]; }
      { Name quadratic; NameOfCoef on_edges; Function BF_Node_2E; Support Whole; Entity EdgesOf[All]; }
    }
    Constraint {
      { NameOfCoef at_nodes; EntityType NodesOf; NameOfConstraint Zero; }
      { NameOfCoef on_edges; EntityType EdgesOf; NameOfConstraint Zero; }
    }
  }
  { Name Sheet; Type Scalar;
    BasisFunction { { Name uniform; NameOfCoef k; Function BF_Region; Support Circle; Entity Circle; } }
  }
}
Formulation {
  { Name Eddy; Type FemEquation;
    Quantity { { Name a; Type Local; NameOfSpace Potential; } { Name k; Type Local; NameOfSpace Sheet; } }
    Equation {
      Galerkin { [nu[] * Dof{d a}, {d a}]; In Domain; Jacobian J; Integration I; }
      Galerkin { DtDof[sigma * Dof{a}, {a}]; In Armature; Jacobian J; Integration I; }
      Galerkin { [-turn_density[], {a}]; In Coil; Jacobian J; Integration I; }
      Galerkin { [-Dof{k}, {a}]; In Circle; Jacobian J; Integration I; }
      Galerkin { [-Dof{a}, {k}]; In Circle; Jacobian J; Integration I; }
    }
  }
}
Resolution {
  { Name Harmonic; System { { Name S; NameOfFormulation Eddy; Type Complex; Frequency 60; } }
    Operation { Generate[S]; Solve[S]; } }
}
PostProcessing {
  { Name Coil; NameOfFormulation Eddy; Quantity {
    { Name z; Value { Integral { [turn_density[] * Dt[{a}]]; In Coil; Jacobian J; Integration I; } } } } }
}
PostOperation { { Name Impedance; NameOfPostProcessing Coil; Operation { Print[z[Coil], OnGlobal, Format Table]; } } }

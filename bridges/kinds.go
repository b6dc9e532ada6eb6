package bridges

import "github.com/gosos-lab/gosos/moi"

// The kinds of set that several bridges accept or emit.
const (
	lessThan     moi.SetKind = "LessThan"
	greaterThan  moi.SetKind = "GreaterThan"
	equalTo      moi.SetKind = "EqualTo"
	interval     moi.SetKind = "Interval"
	integer      moi.SetKind = "Integer"
	zeroOne      moi.SetKind = "ZeroOne"
	reals        moi.SetKind = "Reals"
	zeros        moi.SetKind = "Zeros"
	nonnegatives moi.SetKind = "Nonnegatives"
	nonpositives moi.SetKind = "Nonpositives"
	soc          moi.SetKind = "SecondOrderCone"
	rsoc         moi.SetKind = "RotatedSecondOrderCone"
	exponential  moi.SetKind = "ExponentialCone"
	power        moi.SetKind = "PowerCone"
	geoMean      moi.SetKind = "GeometricMeanCone"
	entropy      moi.SetKind = "RelativeEntropyCone"
	psd          moi.SetKind = "PositiveSemidefiniteConeTriangle"
	sos1         moi.SetKind = "SOS1"
)

// affineIn lists the nodes of affine functions in sets of these kinds.
func affineIn(kinds ...moi.SetKind) []moi.Node {
	nodes := make([]moi.Node, len(kinds))
	for i, k := range kinds {
		nodes[i] = AffineIn(k)
	}
	return nodes
}

// withFree adds free variables to a list of emitted nodes.
func withFree(nodes []moi.Node) []moi.Node { return append(nodes, VariablesIn(reals)) }

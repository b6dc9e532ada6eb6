package bridges

type domain struct{}

//go:build !(amd64 || arm64) || purego

package dp

type vectorAligner struct{}

func (a *Aligner) initVector(Scores) { a.vector = vectorAligner{} }

func (*Aligner) fillVector(*Task) *matrix[uint16] { return nil }

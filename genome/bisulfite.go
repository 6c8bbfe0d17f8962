package genome

import "github.com/strmap/strmap/fmindex"

// BisulfiteIndex returns the FM-index of both strands with every C made T, or nil
// unless the genome was built with [BuildOptions.Bisulfite] or opened from such a file.
// All else about the genome is the true reference.
func (g *Genome) BisulfiteIndex() *fmindex.Index {
	if g.index == nil || !g.index.Converted() {
		return nil
	}
	return g.index
}

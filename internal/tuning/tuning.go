// Package tuning gathers the mapper's tuned numbers, so that a benchmark can
// vary them. They fall into three groups: how much work a read may cost, when
// its search stops, and what MAPQ it gets. A change to the last moves no read.
package tuning

import (
	"github.com/strmap/strmap/internal/mapq"
	"github.com/strmap/strmap/seqio"
)

// BatchReads is how many reads are searched together, so that their cache
// misses overlap. More hide more waiting, but fall out of the cache themselves.
const BatchReads = 256

// Values are all the numbers. Penalties are counted in substitutions, and odds in
// Phred units.
type Values struct {
	Seeding
	Extension
	Pairing
	Stop   Stop
	Choice Choice
	MapQ   mapq.Models

	// Observe, if set, is shown the evidence for each read's primary record.
	Observe func(*seqio.Read, mapq.Evidence)
	// ObserveLong is the same for long reads.
	ObserveLong func(*seqio.Read, mapq.LongEvidence)
}

// Current is what each new mapper copies. Only tests and benchmarks change it.
var Current = Values{
	Seeding: Seeding{
		Single:     Budget{Copies: 256, Rows: 640, Samples: 48, Kept: 32, Filtered: 16, SeedStride: 5, SeedCopies: 12, OverlapFactor: 3, Alignments: 32, IndelFilters: 24, Rescues: 12},
		Short:      Budget{Copies: 128, Rows: 128, Samples: 24, Kept: 48, Filtered: 16, SeedStride: 5, SeedCopies: 8, OverlapFactor: 3, Alignments: 8, IndelFilters: 96, Rescues: 12},
		Paired:     Budget{Copies: 256, Rows: 288, Samples: 48, Kept: 24, Filtered: 8, SeedStride: 5, SeedCopies: 8, OverlapFactor: 3, Alignments: 16, IndelFilters: 24, Rescues: 12},
		Minimal:    Budget{Copies: 32, Rows: 48, Samples: 8, Kept: 12, Filtered: 8, SeedStride: 7, SeedCopies: 3, OverlapFactor: 3, Alignments: 6, IndelFilters: 12, Rescues: 6},
		Divergent:  Budget{Copies: 512, Rows: 1280, Samples: 48, Kept: 64, Filtered: 32, SeedStride: 3, SeedCopies: 32, OverlapFactor: 6, Alignments: 32, IndelFilters: 24, Rescues: 32},
		FirstSeeds: 4, FirstCopies: 6, FewCopies: 10, ListEdits: 5, ListMargin: 7, ListSamples: 6,
		RepeatMargin: 8, ChanceCopies: 4, SeedMargin: 3,
		ShortRead:      50,
		MaxOverlapping: 200,
		MaxUnknowns:    3, BacktrackSteps: 4000, CloudMargin: 4,
	},
	Extension: Extension{
		NearEdits: 2, ComparedBases: 150_000, MinCompared: 64, MinFiltered: 3, DropEdits: 6,
		MaxBanded: 8, LongRead: 1000,
		BandMargin: 15, LongGap: 100, HiddenEdits: 3, RunSpan: 16,
	},
	Pairing: Pairing{MaxMateAlignments: 4, MinVotes: 5, MaxTargets: 6},
	Stop: Stop{
		EditPhred: 22, ParalogPhred: 20, MatchPhred: 3,
		SettledPhred: 40, SettlingMargin: 2, ForeignPercent: 40, ArrayCopies: 3, ArraySpan: 1_000_000,
	},
	Choice: Choice{
		QualityCaution: 2, PriorEdits: 0.3, PriorBases: 100, DoubtfulRate: 0.01,
		WeighedEdits: 4, ShortGap: 4, UnpairedPhred: 5, OddInserts: 1e-3,
		NearbyPhred: 10, MaxChance: 0.004, SafeMatches: 34, ConversionPhred: 15,
	},
	MapQ: mapq.Fitted,
}

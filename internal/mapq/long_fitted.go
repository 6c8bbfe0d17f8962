package mapq

// FittedLong is the model in use, as `go run ./benchmarks fit --long` prints it.
// docs/benchmarks.md says what it was fitted on.
var FittedLong = LongModel{
	Seen:   [...]float64{20, -2, -5, -1},
	Unseen: [...]float64{25, 4, 8, -5, 2, -8, 15, -3, 1},
}

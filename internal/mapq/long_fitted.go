package mapq

// FittedLong is the model in use, as `go run ./benchmarks fit --long` prints it.
// docs/benchmarks.md says what it was fitted on.
var FittedLong = LongModel{
	Seen:   [...]float64{24.85, 0.30, -4.30, -4.03},
	Unseen: [...]float64{6.53, 4.24, 2.87, 12.74, 1.44, 3.89, -4.17, -21.32, -10.26, 11.26, 14.90},
}

package mapq

// FittedLong is the model in use, as `go run ./benchmarks fit --long` prints it.
// docs/benchmarks.md says what it was fitted on.
var FittedLong = LongModel{
	Seen:   [...]float64{23.87, 0.93, -6.52, -4.59},
	Unseen: [...]float64{7.43, 2.04, 6.00, 15.99, 1.95, 4.14, -4.55, -19.50, -0.55, -8.69, 11.65, 16.01},
}

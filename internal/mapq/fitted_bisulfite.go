package mapq

// FittedBisulfite is the model for reads of converted DNA, as `go run ./benchmarks fit --meth` prints it.
var FittedBisulfite = Models{
	LongSingle: {
		Weights: Features{
			Base: 2.89, Confidence: 0.27, Margin: 13.41, Deficit: -3.86, Proof: 12.00, Broken: 0.16,
			Noise: -0.20, Variants: 3.63, Gapped: -0.98, Repeated: -4.25, Excess: -0.16, Copies: -0.81,
			Unlocated: -0.24, Alike: 1.21, RunnerUp: 2.16, Length: -1.77, Slack: -3.43, Flat: -1.62,
		},
		EditDoubt: 0.080, CopiesDoubt: -0.003, CopiesShare: 1.207, DroppedShare: 0.000,
	},
	LongPaired: {
		Weights: Features{
			Base: 2.15, Confidence: 0.01, Margin: 9.02, Deficit: -0.16, Proof: 12.00, Broken: 1.09,
			Noise: 0.02, Variants: -0.57, Gapped: 0.77, Repeated: 1.76, Excess: 0.31, Copies: -0.99,
			Unlocated: -0.16, Alike: 0.56, RunnerUp: 3.43, Length: -1.92, Slack: -2.67, Flat: -0.34,
		},
		Nearby: 13.64, RepeatNearby: -3.33, Tandem: 16.87,
		EditDoubt: 0.008, CopiesDoubt: 0.118, CopiesShare: 0.148, DroppedShare: 0.080,
	},
	ShortSingle: {
		Weights: Features{
			Base: 8.02, Confidence: -0.04, Margin: 16.47, Deficit: -5.12, Proof: 4.32, Broken: 0.04,
			Noise: 1.29, Variants: -3.79, Gapped: 0.92, Repeated: -1.77, Excess: -0.23, Copies: -0.77,
			Unlocated: -0.45, Alike: 1.66, RunnerUp: 0.72, Length: 0.20, Slack: -0.59, Flat: 6.71,
		},
		EditDoubt: 0.299, CopiesDoubt: 0.000, CopiesShare: 0.208, DroppedShare: 0.639,
	},
	ShortPaired: {
		Weights: Features{
			Base: 10.92, Confidence: -0.18, Margin: 10.58, Deficit: -4.00, Proof: 10.29, Broken: 0.09,
			Noise: 0.44, Variants: -1.47, Gapped: -1.56, Repeated: -2.93, Excess: 0.35, Copies: -0.23,
			Unlocated: -1.09, Alike: -0.87, RunnerUp: 1.35, Length: 1.22, Slack: 0.76, Flat: -1.18,
		},
		Nearby: 11.94, RepeatNearby: 1.67, Tandem: 25.04,
		EditDoubt: -0.087, CopiesDoubt: 0.086, CopiesShare: 0.002, DroppedShare: 0.000,
	},
}

package mapq

// FittedBisulfite is the model for reads of converted DNA, as `go run ./benchmarks fit --meth` prints it.
var FittedBisulfite = Models{
	LongSingle: {
		Weights: Features{
			Base: 1.79, Confidence: 0.34, Margin: 5.65, Deficit: -2.81, Proof: 12.00, Broken: 1.21,
			Noise: -0.42, Variants: 1.21, Gapped: -0.02, Repeated: -4.97, Excess: 0.03, Copies: -0.03,
			Unlocated: -0.43, Alike: 1.85, RunnerUp: 2.55, Length: -1.98, Slack: -5.36, Flat: -1.51,
		},
		EditDoubt: 0.103, CopiesDoubt: 0.019, CopiesShare: 1.244, DroppedShare: 0.074,
	},
	LongPaired: {
		Weights: Features{
			Base: 5.24, Confidence: 0.08, Margin: 5.52, Deficit: -0.52, Proof: 12.00, Broken: 1.14,
			Noise: 0.07, Variants: -0.40, Gapped: -0.71, Repeated: 3.90, Excess: 0.16, Copies: -0.79,
			Unlocated: -0.32, Alike: 0.83, RunnerUp: 2.54, Length: -2.10, Slack: -2.58, Flat: 0.88,
		},
		Nearby: 13.21, RepeatNearby: 0.14, Tandem: 17.91,
		EditDoubt: 0.020, CopiesDoubt: 0.093, CopiesShare: 0.277, DroppedShare: 0.018,
	},
	ShortSingle: {
		Weights: Features{
			Base: 3.70, Confidence: 0.08, Margin: 12.73, Deficit: -4.44, Proof: 5.32, Broken: 1.12,
			Noise: 1.00, Variants: -3.69, Gapped: -2.17, Repeated: 3.54, Excess: -0.70, Copies: -0.90,
			Unlocated: -1.55, Alike: 1.07, RunnerUp: 0.11, Length: 1.09, Slack: -0.11, Flat: 4.03,
		},
		EditDoubt: 0.351, CopiesDoubt: -0.016, CopiesShare: 0.279, DroppedShare: 0.494,
	},
	ShortPaired: {
		Weights: Features{
			Base: 9.38, Confidence: -0.04, Margin: 11.71, Deficit: -6.26, Proof: 13.27, Broken: -0.25,
			Noise: -0.38, Variants: -1.13, Gapped: 2.23, Repeated: -0.70, Excess: -0.02, Copies: -0.45,
			Unlocated: -0.97, Alike: 0.90, RunnerUp: 0.43, Length: -0.18, Slack: 0.89, Flat: -1.55,
		},
		Nearby: 7.98, RepeatNearby: 3.79, Tandem: 25.06,
		EditDoubt: 0.040, CopiesDoubt: 0.097, CopiesShare: 0.017, DroppedShare: 0.000,
	},
}

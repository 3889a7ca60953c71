package nan

// The reasons, each named for the function and the parameter at fault.
const (
	Unmade Reason = iota
	NilStream
	ConstantValue
	UniformRange
	IntUniformRange
	ExponentialMean
	ErlangPhases
	ErlangMean
	GammaShape
	GammaScale
	NormalMean
	NormalStdDev
	LogNormalMu
	LogNormalSigma
	LogNormalMean
	LogNormalStdDev
	TriangularRange
	BetaShapes
	WeibullShape
	WeibullScale
	PoissonMean
	EmpiricalData
	WeightedFailed
	BoundedSource
	BoundedRange
	BoundedMissed
	MappedArguments
	MappedResult
	ParetoShape
	ParetoScale
	ArrivalsClock
	ArrivalsPeriod
	ArrivalsRates
	reasonCount
)

var texts = [reasonCount]string{
	Unmade:          "a distribution must come from a function of package dist, such as dist.Exponential",
	NilStream:       "a distribution needs a random stream, such as sim.Stream(name)",
	ConstantValue:   "dist.Constant needs a number",
	UniformRange:    "dist.Uniform needs a finite range with low <= high",
	IntUniformRange: "dist.IntUniform needs low <= high, both within ±2^53",
	ExponentialMean: "dist.Exponential needs a mean above 0",
	ErlangPhases:    "dist.Erlang needs at least 1 phase",
	ErlangMean:      "dist.Erlang needs a finite mean above 0",
	GammaShape:      "dist.Gamma needs a finite shape above 0",
	GammaScale:      "dist.Gamma needs a finite scale above 0",
	NormalMean:      "dist.Normal needs a finite mean",
	NormalStdDev:    "dist.Normal needs a finite standard deviation of 0 or more",
	LogNormalMu:     "dist.LogNormal needs a finite mu",
	LogNormalSigma:  "dist.LogNormal needs a finite sigma of 0 or more",
	LogNormalMean:   "dist.LogNormalMean needs a finite mean above 0",
	LogNormalStdDev: "dist.LogNormalMean needs a standard deviation from 0 to 1e150 times the mean",
	TriangularRange: "dist.Triangular needs a finite range with low <= mode <= high",
	BetaShapes:      "dist.Beta needs a finite alpha and beta above 0",
	WeibullShape:    "dist.Weibull needs a finite shape above 0",
	WeibullScale:    "dist.Weibull needs a finite scale above 0",
	PoissonMean:     "dist.Poisson needs a mean from 0 to 1e12",
	EmpiricalData:   "dist.Empirical needs at least one observation, all finite",
	WeightedFailed:  "a choice must come from a call of dist.Weighted that returned no error",
	BoundedSource:   "dist.Bounded needs a distribution that gives numbers",
	BoundedRange:    "dist.Bounded needs low <= high",
	BoundedMissed:   "dist.Bounded needs a range that its distribution reaches",
	MappedArguments: "dist.Mapped needs a function and a distribution that gives numbers",
	MappedResult:    "dist.Mapped needs a function that returns a number",
	ParetoShape:     "dist.Pareto needs a finite shape above 0",
	ParetoScale:     "dist.Pareto needs a finite scale above 0",
	ArrivalsClock:   "dist.Arrivals needs a clock, such as sim",
	ArrivalsPeriod:  "dist.Arrivals needs a finite period above 0",
	ArrivalsRates:   "dist.Arrivals needs at least one rate, all finite and 0 or more",
}

// Package experiment turns a model into an answer.
//
// One run of a simulation is one throw of the dice. To learn what to expect,
// run it many times (replications), for each choice of its parameters that is
// in question (scenarios), and report each figure (metric) as a mean with a
// confidence interval.
//
// A [Model] declares its parameters, and builds one replication:
//
//	var tellers = experiment.Int("tellers", 3, "tellers on duty", experiment.AtLeast(1))
//
//	var model = experiment.Model{
//		Name:   "bank",
//		Params: []experiment.Parameter{tellers},
//		Until:  8 * 60,
//		Build: func(sim *env.Env, r *experiment.Replication) error {
//			desk := resource.New(sim, "desk", float64(tellers.Get(r)))
//			// start the processes
//			r.Metric("wait", func() float64 { return desk.Stats().Wait.Mean })
//			return nil
//		},
//	}
//
// Hand it to cli.Main for a command line, or run it from your own program:
//
//	x := experiment.New(model)
//	x.Replications = 30
//	err := x.Sweep("tellers", "2:4")
//	summary, err := x.Run(ctx)
//
// A replication's random streams depend only on the seed, its number and the
// stream's name. So all scenarios meet the same customers, which makes their
// differences sharp, and the [Summary] does not depend on where, when or in
// which order the replications ran.
package experiment

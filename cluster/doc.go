// Package cluster spreads the replications of an experiment over many
// machines, as River jobs in a PostgreSQL database.
//
//	func main() { cluster.Main(model) }
//
// The program has the whole command line of package cli, and two more roles.
// Copy the one binary to each machine, and start it there as a worker:
//
//	export BATON_DATABASE_URL=postgres://baton@db/baton
//	./model -role worker
//
// Then ask your question anywhere, as the submitter:
//
//	./model -role submitter -sweep servers=3,4,5 -replications 1000
//
// The summary is the one that a local run prints. Workers may come, go and be
// killed: a replication may then run twice, but it counts once.
//
// This is a module of its own, so that other users of Baton do not depend on a
// database driver.
package cluster

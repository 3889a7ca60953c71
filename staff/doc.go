// Package staff provides servers that are individuals: agents, nurses,
// mechanics. Where servers are all alike, package resource is enough.
//
// A [Pool] is a team with one line in front of it. Each [Member] has a name,
// skills, a speed, and shifts and breaks of their own. A request names a skill,
// and waits until a member who has it is on duty and idle.
//
//	agents := staff.New(sim, "agents", []staff.Member{
//		{Name: "early", Skills: []string{"sales"}, Shifts: staff.Every(24, 6, 14)},
//		{Name: "late", Skills: []string{"sales", "support"}, Speed: 1.5, Shifts: staff.Every(24, 14, 22)},
//	})
//
//	return agents.Use(p, "sales", 0.2, process.Timeout(0.1))
//
// [FewestSkills] and [Prefer] steer the choice of member, and [AtShiftEnd]
// says what becomes of a job that outlasts a shift. The members that a process
// still has when it ends are released.
package staff

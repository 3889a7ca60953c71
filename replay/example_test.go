package replay_test

import (
	"fmt"
	"strings"

	"github.com/batonsim/baton/replay"
)

func ExampleRead() {
	const file = `Calls on Monday

Received;Caller;Talk time
2024-03-04 09:00:30;north;95,5
2024-03-04 09:00:00;south;120
2024-03-04 09:02:15;north;40
`
	log, err := replay.Read(strings.NewReader(file), replay.Options{
		Time:   "received",
		Values: []replay.Column{{Name: "work", Header: "talk time"}},
	})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(log.Times, log.Values["work"])
	fmt.Println(strings.Join(log.Notes, "\n"))
	// Output:
	// [0 30 135] [120 95.5 40]
	// line 1: left out, above the header
	// the rows were not in order of time, and were sorted
}

// Without a time column the table is a sample.
func ExampleRead_sample() {
	log, err := replay.Read(strings.NewReader("4.5\n2\n7.25\n"), replay.Options{
		Values: []replay.Column{{Name: "repair", Header: "#1"}},
	})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(log.Values["repair"])
	// Output: [4.5 2 7.25]
}

func ExampleError() {
	const file = "time\n01/02/2024 23:30\n02/02/2024 00:15\n"
	_, err := replay.Read(strings.NewReader(file), replay.Options{Time: "time"})
	fmt.Println(err)

	log, err := replay.Read(strings.NewReader(file), replay.Options{Time: "time", Dates: "dmy"})
	fmt.Println(log.Times, err)
	// Output:
	// replay: line 2, column "time": the order of day and month in "01/02/2024 23:30" is unclear, and no other date settles it; use dates=dmy or dates=mdy
	// [0 2700] <nil>
}

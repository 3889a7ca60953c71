// Package floorplan is the form of the records that package floor makes and
// the report reads.
package floorplan

import (
	"math"
	"strconv"
	"strings"
)

// Kind is the kind of all these records.
const Kind = "floor"

// The actions. Detail holds points unless it says otherwise here.
const (
	Size    = "size"    // one point: the far corner
	Picture = "picture" // Detail is a data URL, or empty for an unknown format
	Place   = "place"   // Object is the station
	Route   = "route"   // Object is two stations with Arrow between them
	Label   = "label"   // Object is the text
	Icon    = "icon"    // Object is the name, and Detail the icon
	Move    = "move"    // Amount is the duration
	Ride    = "ride"    // Object is the carrier
)

// Arrow stands between the two names of a [Route].
const Arrow = " → "

// Format writes points as "1,2 3.5,4".
func Format[P ~[2]float64](points ...P) string {
	var text []byte
	for i, p := range points {
		if i > 0 {
			text = append(text, ' ')
		}
		text = append(strconv.AppendFloat(text, p[0], 'g', -1, 64), ',')
		text = strconv.AppendFloat(text, p[1], 'g', -1, 64)
	}
	return string(text)
}

// Parse returns x and y of each point in turn. It wants at least one point,
// and only finite numbers.
func Parse(text string) (coordinates []float64, ok bool) {
	for point := range strings.SplitSeq(text, " ") {
		x, y, _ := strings.Cut(point, ",")
		for _, number := range [...]string{x, y} {
			value, err := strconv.ParseFloat(number, 64)
			if err != nil || math.IsNaN(value) || math.IsInf(value, 0) {
				return nil, false
			}
			coordinates = append(coordinates, value)
		}
	}
	return coordinates, true
}

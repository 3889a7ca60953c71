package env

import "github.com/batonsim/baton/stats"

// maxStocks keeps a model that makes a store for each customer from growing the list.
const maxStocks = 8

// stock is the contents of a store, a queue or a container over time.
type stock struct {
	Name  string
	Level *stats.Level
}

// AddStock lists a level in which things can pile up, so that an experiment can see it drift.
func (k *kernel) AddStock(name string, level *stats.Level) {
	if len(k.stocks) < maxStocks {
		k.stocks = append(k.stocks, stock{name, level})
	}
}

// Stocks returns the first that were added.
func (k *kernel) Stocks() []stock { return k.stocks }

// Package server assembles a running venue or filter from its settings. Its wing
// holds what only a running process needs: turns and clocks, the records of their
// outcomes, market data, the API, the console and metrics. It may import every wing but tools.
package server

package spec

import (
	"fmt"
	"testing"

	"go.yaml.in/yaml/v3"
)

func TestTunnels(t *testing.T) {
	const cent = priceOne / 100
	for _, c := range []struct {
		written string
		centre  Price
		want    string // empty for an error
	}{
		{"0.17", 1300 * cent, "{12.83 13.17}"},
		{"0.175", 1300*cent + cent/2, "{12.83 13.18}"},
		{"1.4%", 1000 * cent, "{9.86 10.14}"},
		{"10 %", -55 * cent, "{-0.6 -0.5}"},
		{"10%", 0, "{-0.01 0.01}"},
		{"100%", MaxPrice, "{0 999999999.99}"},
		{"off", 0, "off"},
		{"0", 0, ""}, {"-1%", 0, ""}, {"101%", 0, ""}, {"1,4%", 0, ""}, {"%", 0, ""}, {"", 0, ""},
	} {
		tunnel, err := readTunnel(value{key: "tunnels.auction", node: &yaml.Node{Value: c.written}})
		got := fmt.Sprint(tunnel.Around(c.centre, cent))
		if tunnel == (Tunnel{}) {
			got = map[bool]string{true: "off"}[err == nil]
		}
		if got != c.want {
			t.Errorf("%q around %v is %q (%v), want %q", c.written, c.centre, got, err, c.want)
		}
	}
}

package server

import (
	"strings"
	"testing"
)

func TestSettingsThatAreCutOffAreToldFromAnEdit(t *testing.T) {
	const (
		first               = "sessions:\n  - {comp_id: A, firm: 1}\n"
		second              = "  - comp_id: B\n    firm: 12\n"
		third               = "\n  # new\n  - {comp_id: C, firm: 3}\n"
		limits              = "risk:\n  - max_position: 1000\n"
		all    settingsText = first + second + third + limits
	)
	for name, c := range map[string]struct {
		old, fresh settingsText
		want       string
	}{
		"no change":               {all, all, ""},
		"an addition":             {first, all, ""},
		"a session in the middle": {all, first + third + limits, ""},
		"the last session":        {first + second, first, ""},
		"the last line":           {first + "log_level: warn\n# end\n", first, ""},
		"the last line's end":     {all, all[:len(all)-1], ""},
		"a cut that is meant":     {all, first + "... # that is all\r\n\n", ""},
		"two sessions":            {first + second + third, first, "up to line 2"},
		"a session and limits":    {all, first + second, "up to line 4"},
		"the limits":              {all, first + second + third, "up to line 7"},
		"a number's last digit":   {all, all[:len(all)-2], "up to line 9"},
		"the end marker":          {all + "...\n", "log_level: warn\n" + all, "no longer ends"},
	} {
		err := c.fresh.checkWhole(c.old)
		if (err == nil) != (c.want == "") || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", name, err, c.want)
		}
	}
}

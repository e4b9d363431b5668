package config

import (
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"
)

func load(t *testing.T, content string, flags map[string]string) (Settings, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "settings.yaml")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return Load(path, flags)
}

func TestEachLayerOutranksTheOneBefore(t *testing.T) {
	t.Setenv("FIXCALL_FIX_COMP_ID", "FROM_ENV")
	t.Setenv("FIXCALL_FIX_LISTEN", "127.0.0.1:2")
	t.Setenv("FIXCALL_FIX_RESET_AT", "03:30")
	t.Setenv("FIXCALL_RULES_FILES", "a.yaml,b.yaml")
	t.Setenv("FIXCALL_FIX_LISEN", "x")
	s, err := load(t, `
data: from-file
fix: {listen: "127.0.0.1:1", comp_id: FROM_FILE}
limits:
sessions: [{comp_id: A, firm: 007}]`, map[string]string{"fix.listen": "127.0.0.1:3"})
	if err != nil {
		t.Fatal(err)
	}
	want := Default()
	want.Data, want.FIX.CompID, want.FIX.Listen = "from-file", "FROM_ENV", "127.0.0.1:3"
	want.FIX.ResetAt, want.Rules.Files = new(TimeOfDay(210*time.Minute)), []string{"a.yaml", "b.yaml"}
	want.Sessions = []Session{{CompID: "A", Firm: "007"}}
	if !reflect.DeepEqual(s, want) {
		t.Errorf("got  %+v\nwant %+v", s, want)
	}
	if !slices.Contains(StrayVariables(), "FIXCALL_FIX_LISEN") || slices.Contains(StrayVariables(), "FIXCALL_FIX_LISTEN") {
		t.Errorf("the stray variables are %v", StrayVariables())
	}
}

func TestInitFileHoldsTheDefaultsAndSoundExamples(t *testing.T) {
	content, err := os.ReadFile("../cmd/fixcall/init.yaml")
	if err != nil {
		t.Fatal(err)
	}
	if s, err := load(t, string(content), nil); err != nil || !reflect.DeepEqual(s, Default()) {
		t.Errorf("got %+v, %v; want the defaults", s, err)
	}
	_, body, _ := strings.Cut(string(content), "\n\n")
	examples := strings.NewReplacer("schedule: manual", "schedule: timetable", "sha256:...", "sha256:"+strings.Repeat("a", 64), `"..."`, `"$2a$10$`+strings.Repeat("a", 53)+`"`).
		Replace(regexp.MustCompile(`(?m)^( *)# `).ReplaceAllString(body, "$1"))
	if _, err := load(t, examples, nil); err != nil {
		t.Errorf("with the examples uncommented: %v", err)
	}
}

func TestEachProblemNamesItsKeyItsValueAndWhatIsAllowed(t *testing.T) {
	const timetable = "schedule: timetable\ntimetable: "
	for content, want := range map[string]string{
		"colour:":                        `setting "colour" is unknown; the keys here are data, clock,`,
		"sessions: [{comp_id: A, x: 1}]": `setting "sessions[0].x" is unknown`,
		"fix: 9878":                      `setting fix is "9878"; it must be a section with the keys listen,`,
		"fix: {listen: 9878}":            `setting fix.listen is "9878"; it must be a host and a port`,
		"fix: {reset_at: 25:00}":         `setting fix.reset_at is "25:00"; it must be a São Paulo time`,
		"fix: {log: {enabled: maybe}}":   `setting fix.log.enabled is "maybe"; it must be true or false`,
		"fix: {tls: {cert: a.pem}}":      `setting fix.tls.key is not given`,
		"data: [a, b]":                   `setting data is "[a b]"; it must be a single value`,
		"data: a\ndata: b":               `line 2: mapping key "data" already defined`,
		"limits: {logon_timeout: 5}":     `setting limits.logon_timeout is "5"; it must be a duration with its unit`,
		"limits: {connections: -1}":      `setting limits.connections is "-1"; it must be from 1 to 100000`,
		"data: a\n# S\xe3o Paulo":        `line 2 is not UTF-8`,
		"risk: [{max_position: }]":       `setting risk[0].max_position is not given`,
		"risk: [{collar: 0.2.5}]":        `setting risk[0].collar is "0.2.5"; it must be a decimal number`,
		"sessions: []":                   `setting sessions is not given`,
		"sessions: BROKER1":              `setting sessions is "BROKER1"; it must be a list`,
		"sessions: [{comp_id: A}]":       `setting sessions[0].firm is not given`,
		"sessions: [{comp_id: A B}]":     `setting sessions[0].comp_id is "A B"; it must be 1 to 64 letters`,

		"rules: {extraordinary_holidays: [9/7/2026]}":              `setting rules.extraordinary_holidays[0] is "9/7/2026"; it must be a date`,
		"sessions: [{comp_id: A, role: spy}]":                      `setting sessions[0].role is "spy"; it must be one of order_entry, drop_copy`,
		"sessions: [{comp_id: A, firm: 1}, {comp_id: A, firm: 2}]": `setting sessions[1].comp_id is "A"`,
		"sessions: [{comp_id: A, firm: 1, allow: [here]}]":         `setting sessions[0].allow[0] is "here"; it must be an IP address`,
		"sessions: [{comp_id: A, firm: 1, password_hash: secret}]": `password_hash is "(not shown)"; it must be the output of fixcall password`,

		"timetable: [{steps: [{at: 9:00, phase: call}], end: 18:00}]":                           `setting schedule is "manual"; it must be timetable`,
		timetable + "[{steps: [{at: 9:00, phase: lunch}], end: 18:00}]":                         `setting timetable[0].steps[0].phase is "lunch"; it must be one of`,
		timetable + "[{steps: [{at: 9:00, phase: call, every: 1h}], end: 18:00}]":               `setting timetable[0].steps[0].until is not given`,
		timetable + "[{steps: [{at: 9:00, phase: call, every: 1h, until: 19:00}], end: 18:00}]": `setting timetable[0].end is "18:00"; it must be later than the step before, at 19:00`,
	} {
		if _, err := load(t, content, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s\ngot  %v\nwant %s", content, err, want)
		}
	}
}

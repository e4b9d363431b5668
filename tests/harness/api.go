package harness

import (
	"cmp"
	"encoding/json"
	"io"
	"net/http"
	"slices"
	"strings"
)

// Request calls the HTTP address. Headers alternate between name and value.
func (v *Venue) Request(method, path, body string, headers ...string) (status int, answer string) {
	v.T.Helper()
	request, err := http.NewRequestWithContext(v.T.Context(), method, "http://"+v.HTTP+path, strings.NewReader(body))
	Check(v.T, err)
	if v.Token != "" {
		request.Header.Set("Authorization", "Bearer "+v.Token)
	}
	for pair := range slices.Chunk(headers, 2) {
		request.Header.Set(pair[0], pair[1])
	}
	request.Host, request.Close = cmp.Or(request.Header.Get("Host"), request.Host), true
	response, err := (&http.Client{Timeout: 4 * Patience}).Do(request)
	Check(v.T, err)
	defer func() { _ = response.Body.Close() }()
	content, err := io.ReadAll(response.Body)
	Check(v.T, err)
	return response.StatusCode, string(content)
}

// API calls a route under /api/v1, which must succeed.
func (v *Venue) API(method, path, body string) string {
	v.T.Helper()
	status, answer := v.Request(method, "/api/v1"+path, body)
	if status != http.StatusOK {
		v.T.Fatalf("%s %s: %d %s", method, path, status, answer)
	}
	return answer
}

// SetPhase puts an instrument in a phase.
func (v *Venue) SetPhase(symbol, phase string) {
	v.T.Helper()
	v.API("POST", "/instruments/"+symbol+"/phase", `{"phase":"`+phase+`"}`)
}

// Advance moves the market clock by a duration such as "61s".
func (v *Venue) Advance(duration string) {
	v.T.Helper()
	v.API("POST", "/clock", `{"advance":"`+duration+`"}`)
}

// Shows checks that the JSON of an instrument has each part.
func (v *Venue) Shows(symbol string, parts ...string) {
	v.T.Helper()
	Contains(v.T, v.API("GET", "/instruments/"+symbol, ""), parts...)
}

// Session is where a FIX session stands.
type Session struct {
	CompID   string `json:"comp_id"`
	LoggedOn bool   `json:"logged_on"`
	NextIn   int    `json:"next_in"`
	NextOut  int    `json:"next_out"`
}

// Session is zero if the venue has none of that name.
func (v *Venue) Session(name string) Session {
	v.T.Helper()
	var all []Session
	Check(v.T, json.Unmarshal([]byte(v.API("GET", "/sessions", "")), &all))
	if i := slices.IndexFunc(all, func(s Session) bool { return s.CompID == name }); i >= 0 {
		return all[i]
	}
	return Session{}
}

// AwaitAway waits until a session is not logged on.
func (v *Venue) AwaitAway(name string) {
	v.T.Helper()
	Eventually(v.T, name+" is away", func() bool { return !v.Session(name).LoggedOn })
}

// Reload writes the settings file anew, and returns the answer to a reload.
func (v *Venue) Reload(settings string) (status int, answer string) {
	v.T.Helper()
	v.Settings = settings
	WriteFile(v.T, v.Dir, "settings.yaml", settings)
	return v.Request("POST", "/api/v1/reload", "")
}

package api

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"net/http"
)

// Client calls a venue's API.
type Client struct {
	// URL is the scheme, host and port.
	URL   string
	Token string
	// HTTP is nil for [http.DefaultClient].
	HTTP *http.Client
}

// None is the body of a request that has none.
type None struct{}

// Call sends a request to a path under [Prefix]. A refusal is a [*Problem].
func Call[Answer, Body any](ctx context.Context, c Client, method, path string, body Body) (answer Answer, err error) {
	contentType := "text/csv"
	content, isFile := any(body).(CSV)
	if !isFile {
		contentType = "application/json"
		if content, err = json.Marshal(body); err != nil {
			return answer, err
		}
	}
	if method == http.MethodGet {
		content = nil
	}
	request, err := http.NewRequestWithContext(ctx, method, c.URL+Prefix+path, bytes.NewReader(content))
	if err != nil {
		return answer, err
	}
	request.Header.Set("Content-Type", contentType)
	if c.Token != "" {
		request.Header.Set("Authorization", "Bearer "+c.Token)
	}
	if c.HTTP == nil {
		c.HTTP = http.DefaultClient
	}
	response, err := c.HTTP.Do(request)
	if err != nil {
		return answer, fmt.Errorf("no venue answers at %s: %w", c.URL, err)
	}
	defer func() { _ = response.Body.Close() }()
	if response.StatusCode != http.StatusOK {
		p := &Problem{Status: response.StatusCode, Message: response.Status}
		_ = json.NewDecoder(response.Body).Decode(p) // if it is not JSON, the status will do
		return answer, p
	}
	return answer, json.NewDecoder(response.Body).Decode(&answer)
}

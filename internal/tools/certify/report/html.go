package report

import (
	_ "embed"
	"html/template"
	"io"
	"sync"
)

//go:embed report.html
var pageSource string

var page = sync.OnceValue(func() *template.Template { return template.Must(template.New("report").Parse(pageSource)) })

// WriteHTML writes a page that has no script and loads nothing.
func (r *Report) WriteHTML(w io.Writer) error { return page().Execute(w, r) }

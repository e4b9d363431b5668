// Package tools is the wing with one package for each command that is not the
// server. It may import every other wing, and none imports it.
package tools

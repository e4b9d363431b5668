// Package tests holds the black-box tests: they build the fixcall binary, and
// use it as its users do, over loopback sockets, files and signals.
//
// Each folder serves one user: broker, certification, riskdesk, backoffice and
// operator. They share harness, and testdata holds what a release has stored.
package tests

// Package operator tests keeping a venue running: settings, access, the journal
// and its released formats, crashes, failover, the console and fixcall bench.
package operator

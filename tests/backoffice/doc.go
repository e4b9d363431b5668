// Package backoffice tests what follows a trade: drop copies, and the monitor,
// check, settle and spec commands.
package backoffice

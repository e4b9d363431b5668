// Package follow works out where an order stands from another venue's reports.
// The filter, the monitor and check all read reports through it.
//
// It goes by FIX 4.4's order state matrices, and allows for what venues do
// besides: reports that are repeated, overtaken or short of optional fields.
// Fills are kept by ExecID, and are what counts. CumQty is the cross-check: a
// difference is an [Alert], and is carried as [State.Unseen] until the missing
// report explains it.
//
// Finding a report's order is the caller's job, since each knows its orders by
// other ids. [Order.Follow] only decides, and [Order.Apply] consults no rule, so
// the changes can be stored and applied again.
package follow

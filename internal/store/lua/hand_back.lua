-- Leaves a span to the next sweep, at no cost in tries.
--
-- Arguments: a holder's; the kind of trouble and its text, or nothing.
-- Reply: a holder's.

call('HDEL', holders, name)
call('ZADD', leases, 0, name)
if ARGV[4] ~= '' then complain(ARGV[3], ARGV[4]) end

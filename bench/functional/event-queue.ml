type queue = Empty | Event of int * int * queue * queue

let rank = function Empty -> 0 | Event (r, _, _, _) -> r

let join time a b =
  if rank a >= rank b then Event (rank b + 1, time, a, b) else Event (rank a + 1, time, b, a)

let rec meld a b =
  match (a, b) with
  | Empty, _ -> b
  | _, Empty -> a
  | Event (_, x, a_left, a_right), Event (_, y, b_left, b_right) ->
    if x <= y then join x a_left (meld a_right b) else join y b_left (meld a b_right)

let schedule time queue = meld (Event (1, time, Empty, Empty)) queue
let next seed = seed * 48271 mod 2147483647

let rec fill n seed queue =
  if n = 0 then queue else fill (n - 1) (next seed) (schedule (seed mod 100000) queue)

let rec simulate n seed = function
  | Empty -> 0
  | Event (_, time, left, right) ->
    if n = 0 then time
    else simulate (n - 1) (next seed) (schedule (time + (seed mod 100000)) (meld left right))

let run size = simulate size 7 (fill 50000 1 Empty)

let () = Printf.printf "%d\n" (run (read_int ()))

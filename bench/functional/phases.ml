type points = NoPoint | Point of int * int * points
type boxes = NoBox | Box of int * int * int * int * boxes

let rec readings n acc = if n = 0 then acc else readings (n - 1) ((n * 7 mod 1000) :: acc)

let rec points xs acc =
  match xs with [] -> acc | x :: rest -> points rest (Point (x, x * x mod 1000, acc))

let rec boxes ps acc =
  match ps with
  | NoPoint -> acc
  | Point (x, y, rest) -> boxes rest (Box (x, y, x + y, x + (2 * y), acc))

let rec area bs total =
  match bs with
  | NoBox -> total
  | Box (left, top, right, bottom, rest) -> area rest (total + ((right - left) * (bottom - top)))

let rec rounds n size total =
  if n = 0 then total
  else rounds (n - 1) size (area (boxes (points (readings size []) NoPoint) NoBox) total)

let run size = rounds 10 size 0

let () = Printf.printf "%d\n" (run (read_int ()))

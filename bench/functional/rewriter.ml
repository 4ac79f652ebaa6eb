type term =
  | Number of int
  | Variable of int
  | Negate of term
  | Add of term * term
  | Multiply of term * term
  | Choose of term * term * term

let next seed = seed * 48271 mod 2147483647

let rec build depth seed =
  if depth <= 0 then if seed mod 3 = 0 then Variable (seed mod 5) else Number (seed mod 4)
  else
    let a = next seed in
    let b = next (a + 1) in
    match seed mod 8 with
    | 0 -> Negate (build (depth - 1) a)
    | 1 -> Choose (build (depth - 3) a, build (depth - 2) b, build (depth - 2) (next b))
    | 2 -> Multiply (build (depth - 2) a, build (depth - 1) b)
    | 3 -> Multiply (build (depth - 1) a, build (depth - 2) b)
    | _ -> Add (build (depth - 1) a, build (depth - 2) b)

let negate = function Number n -> Number (0 - n) | Negate inner -> inner | term -> Negate term

let add left right =
  match (left, right) with
  | Number a, Number b -> Number ((a + b) mod 1000)
  | Number 0, _ -> right
  | _, Number 0 -> left
  | Negate a, Negate b -> Negate (Add (a, b))
  | Add (a, b), _ -> Add (a, Add (b, right))
  | _ -> Add (left, right)

let multiply left right =
  match (left, right) with
  | Number a, Number b -> Number (a * b mod 1000)
  | Number 1, _ -> right
  | Negate a, _ -> Negate (Multiply (a, right))
  | _, Number _ -> Multiply (right, left)
  | _ -> Multiply (left, right)

let choose test yes no =
  match test with
  | Number n -> if n = 0 then no else yes
  | Negate inner -> Choose (inner, yes, no)
  | _ -> Choose (test, yes, no)

let rec rewrite = function
  | Negate inner -> negate (rewrite inner)
  | Add (left, right) -> add (rewrite left) (rewrite right)
  | Multiply (left, right) -> multiply (rewrite left) (rewrite right)
  | Choose (test, yes, no) -> choose (rewrite test) (rewrite yes) (rewrite no)
  | term -> term

let rec weigh = function
  | Number n -> n
  | Variable _ -> 1
  | Negate inner -> 2 + weigh inner
  | Add (left, right) -> 3 + weigh left + weigh right
  | Multiply (left, right) -> 5 + weigh left + weigh right
  | Choose (test, yes, no) -> 7 + weigh test + weigh yes + weigh no

let rec rounds n total =
  if n = 0 then total
  else
    let term = build 26 (next n) in
    let before = weigh term in
    rounds (n - 1) (total + before + weigh (rewrite (rewrite term)))

let run size = rounds size 0

let () = Printf.printf "%d\n" (run (read_int ()))

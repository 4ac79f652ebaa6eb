type expr =
  | Num of int
  | Var of string
  | Add of expr * expr
  | Mul of expr * expr
  | Pow of expr * expr
  | Log of expr

let rec plus a b =
  match (a, b) with
  | Num m, Num n -> Num (m + n)
  | Num 0, _ -> b
  | _, Num 0 -> a
  | _, Num _ -> plus b a
  | Num m, Add (Num n, rest) -> plus (Num (m + n)) rest
  | Add (first, rest), _ -> plus first (plus rest b)
  | _ -> Add (a, b)

let rec times a b =
  match (a, b) with
  | Num m, Num n -> Num (m * n)
  | Num 0, _ -> a
  | _, Num 0 -> b
  | Num 1, _ -> b
  | _, Num _ -> times b a
  | Num m, Mul (Num n, rest) -> times (Num (m * n)) rest
  | Mul (first, rest), _ -> times first (times rest b)
  | _ -> Mul (a, b)

let power base = function Num 0 -> Num 1 | Num 1 -> base | exponent -> Pow (base, exponent)

let rec derive x expr =
  match expr with
  | Num _ -> Num 0
  | Var name -> if String.equal name x then Num 1 else Num 0
  | Add (a, b) -> plus (derive x a) (derive x b)
  | Mul (a, b) -> plus (times a (derive x b)) (times b (derive x a))
  | Pow (a, b) ->
    let through_base = times (times b (derive x a)) (power a (Num (-1))) in
    times expr (plus through_base (times (Log a) (derive x b)))
  | Log a -> times (derive x a) (power a (Num (-1)))

let rec leaves = function
  | Num _ | Var _ -> 1
  | Add (a, b) | Mul (a, b) | Pow (a, b) -> leaves a + leaves b
  | Log a -> leaves a

let rec derive_times n expr = if n = 0 then expr else derive_times (n - 1) (derive "x" expr)
let run size = leaves (derive_times size (Pow (Var "x", Var "x")))

let () = Printf.printf "%d\n" (run (read_int ()))

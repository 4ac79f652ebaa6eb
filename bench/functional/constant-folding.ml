type expr = Num of int | Var of int | Add of expr * expr | Mul of expr * expr

let modulus = 1000003

let rec generate depth seed =
  if depth = 0 then if seed mod 5 = 0 then Var (seed mod 3) else Num ((seed mod 7) + 1)
  else
    let left = generate (depth - 1) (((seed * 31) + 7) mod modulus) in
    let right = generate (depth - 1) (((seed * 17) + 3) mod modulus) in
    if seed mod 4 = 0 then Mul (left, right) else Add (left, right)

let rec append_sum a b =
  match a with Add (first, rest) -> Add (first, append_sum rest b) | _ -> Add (a, b)

let rec append_product a b =
  match a with Mul (first, rest) -> Mul (first, append_product rest b) | _ -> Mul (a, b)

let rec reassociate = function
  | Add (a, b) -> append_sum (reassociate a) (reassociate b)
  | Mul (a, b) -> append_product (reassociate a) (reassociate b)
  | expr -> expr

let rec fold_constants = function
  | Add (a, b) -> (
    match (fold_constants a, fold_constants b) with
    | Num m, Num n -> Num ((m + n) mod modulus)
    | Num m, Add (Num n, rest) -> Add (Num ((m + n) mod modulus), rest)
    | other, Add ((Num _ as constant), rest) -> Add (constant, Add (other, rest))
    | left, right -> Add (left, right))
  | Mul (a, b) -> (
    match (fold_constants a, fold_constants b) with
    | Num m, Num n -> Num (m * n mod modulus)
    | Num m, Mul (Num n, rest) -> Mul (Num (m * n mod modulus), rest)
    | other, Mul ((Num _ as constant), rest) -> Mul (constant, Mul (other, rest))
    | left, right -> Mul (left, right))
  | expr -> expr

let rec evaluate = function
  | Num n -> n
  | Var index -> index + 2
  | Add (a, b) -> (evaluate a + evaluate b) mod modulus
  | Mul (a, b) -> evaluate a * evaluate b mod modulus

let run size =
  let expr = generate size 1 in
  let before = evaluate expr in
  (before * modulus) + evaluate (fold_constants (reassociate expr))

let () = Printf.printf "%d\n" (run (read_int ()))

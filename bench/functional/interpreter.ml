type operator = Plus | Minus | Less

type term =
  | Literal of int
  | Name of string
  | Binary of operator * term * term
  | If of term * term * term
  | Let of string * term * term
  | Function of string * string * term
  | Apply of term * term

type value = Number of int | Closure of string * string * term * (string * value) list | Wrong

let rec lookup name = function
  | [] -> Wrong
  | (bound, value) :: rest -> if String.equal bound name then value else lookup name rest

let operate operator a b =
  match operator with Plus -> a + b | Minus -> a - b | Less -> if a < b then 1 else 0

let rec evaluate env = function
  | Literal n -> Number n
  | Name name -> lookup name env
  | Binary (operator, left, right) -> (
    match (evaluate env left, evaluate env right) with
    | Number a, Number b -> Number (operate operator a b)
    | _ -> Wrong)
  | If (condition, yes, no) -> (
    match evaluate env condition with Number 0 -> evaluate env no | _ -> evaluate env yes)
  | Let (name, bound, body) -> evaluate ((name, evaluate env bound) :: env) body
  | Function (self, parameter, body) -> Closure (self, parameter, body, env)
  | Apply (callee, argument) -> (
    match evaluate env callee with
    | Closure (self, parameter, body, captured) as closure ->
      evaluate ((parameter, evaluate env argument) :: (self, closure) :: captured) body
    | _ -> Wrong)

let recurse step = Apply (Name "fib", Binary (Minus, Name "n", Literal step))

let fibonacci n =
  let sum = Let ("a", recurse 1, Let ("b", recurse 2, Binary (Plus, Name "a", Name "b"))) in
  let body = If (Binary (Less, Name "n", Literal 2), Name "n", sum) in
  Apply (Function ("fib", "n", body), Literal n)

let run size = match evaluate [] (fibonacci size) with Number n -> n | _ -> -1

let () = Printf.printf "%d\n" (run (read_int ()))

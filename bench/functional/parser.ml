type token = Digit of int | Plus | Times | Open | Close
type 'a reply = Failed | Parsed of 'a * token list

let succeed value tokens = Parsed (value, tokens)

let bind parser continue tokens =
  match parser tokens with Failed -> Failed | Parsed (value, rest) -> continue value rest

let either first second tokens = match first tokens with Failed -> second tokens | reply -> reply

let token read = function
  | [] -> Failed
  | first :: rest -> ( match read first with Some value -> Parsed (value, rest) | None -> Failed)

(* A sign has no fields, so it is compared as a word. *)
let sign wanted = token (fun found -> if found == wanted then Some 0 else None)
let digit_of = function Digit n -> Some n | _ -> None

let rec more operand operator combine left tokens =
  let step = bind operator (fun _ -> operand) in
  let again right = more operand operator combine (combine left right) in
  either (bind step again) (succeed left) tokens

let chain operand operator combine = bind operand (more operand operator combine)

let rec sum tokens = chain product (sign Plus) (fun a b -> (a + b) mod 10007) tokens
and product tokens = chain atom (sign Times) (fun a b -> a * b mod 10007) tokens

and atom tokens =
  let closed value = bind (sign Close) (fun _ -> succeed value) in
  either (token digit_of) (bind (sign Open) (fun _ -> bind sum closed)) tokens

let rec spell depth seed rest =
  if depth = 0 then Digit (seed mod 10) :: rest
  else
    let right = spell (depth - 1) (seed * 7 mod 1009) (Close :: rest) in
    let operator = if seed mod 3 = 0 then Times else Plus in
    Open :: spell (depth - 1) (seed * 11 mod 1013) (operator :: right)

let rec rounds n total =
  if n = 0 then total
  else
    match sum (spell 13 n []) with
    | Parsed (value, _) -> rounds (n - 1) (total + value)
    | Failed -> -1

let run size = rounds size 0

let () = Printf.printf "%d\n" (run (read_int ()))

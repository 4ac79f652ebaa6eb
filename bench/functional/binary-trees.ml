type tree = Leaf | Node of tree * int * tree

let rec build depth label =
  if depth = 0 then Leaf
  else Node (build (depth - 1) (2 * label), label, build (depth - 1) ((2 * label) + 1))

let rec sum = function Leaf -> 0 | Node (left, label, right) -> sum left + label + sum right

let rec churn count depth total =
  if count = 0 then total else churn (count - 1) depth (total + sum (build depth count))

let rec sweep depth count total =
  if depth < 4 then total else sweep (depth - 4) (count * 16) (churn count depth total)

let run size =
  let lasting = build size 1 in
  let total = sweep size 16 0 in
  total + sum lasting

let () = Printf.printf "%d\n" (run (read_int ()))

type colour = Red | Black
type tree = Leaf | Node of colour * tree * int * bool * tree

let balance_left left key value right =
  match left with
  | Node (Red, Node (Red, a, k1, v1, b), k2, v2, c)
  | Node (Red, a, k1, v1, Node (Red, b, k2, v2, c)) ->
    Node (Red, Node (Black, a, k1, v1, b), k2, v2, Node (Black, c, key, value, right))
  | _ -> Node (Black, left, key, value, right)

let balance_right left key value right =
  match right with
  | Node (Red, Node (Red, a, k1, v1, b), k2, v2, c)
  | Node (Red, a, k1, v1, Node (Red, b, k2, v2, c)) ->
    Node (Red, Node (Black, left, key, value, a), k1, v1, Node (Black, b, k2, v2, c))
  | _ -> Node (Black, left, key, value, right)

let rec descend key value = function
  | Leaf -> Node (Red, Leaf, key, value, Leaf)
  | Node (Red, left, k, v, right) ->
    if key < k then Node (Red, descend key value left, k, v, right)
    else if key > k then Node (Red, left, k, v, descend key value right)
    else Node (Red, left, key, value, right)
  | Node (Black, left, k, v, right) ->
    if key < k then balance_left (descend key value left) k v right
    else if key > k then balance_right left k v (descend key value right)
    else Node (Black, left, key, value, right)

let insert key value tree =
  match descend key value tree with
  | Node (Red, left, k, v, right) -> Node (Black, left, k, v, right)
  | root -> root

let rec fold f acc = function
  | Leaf -> acc
  | Node (_, left, key, value, right) -> fold f (f (fold f acc left) key value) right

let sum_marked tree = fold (fun sum key marked -> if marked then sum + key else sum) 0 tree

let rec fill n tree = if n = 0 then tree else fill (n - 1) (insert n (n mod 10 = 0) tree)
let run size = sum_marked (fill size Leaf)

let () = Printf.printf "%d\n" (run (read_int ()))

type trie = Empty | Entry of int | Fork of trie * trie

let rec find key = function
  | Empty -> 0
  | Entry value -> value
  | Fork (even, odd) -> find (key / 2) (if key mod 2 = 0 then even else odd)

let rec store depth key value trie =
  if depth = 0 then Entry value
  else
    match trie with
    | Fork (even, odd) ->
      if key mod 2 = 0 then Fork (store (depth - 1) (key / 2) value even, odd)
      else Fork (even, store (depth - 1) (key / 2) value odd)
    | _ -> store depth key value (Fork (Empty, Empty))

let rec change n seed past trie total =
  if n = 0 then total
  else
    let key = seed mod 131072 in
    let changed = store 17 key (n mod 100) trie in
    let kept = if n mod 1000 = 0 then changed else past in
    change (n - 1) (seed * 48271 mod 2147483647) kept changed (total + find key kept)

let run size = change size 1 Empty Empty 0

let () = Printf.printf "%d\n" (run (read_int ()))

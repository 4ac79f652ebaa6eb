let rec scattered n state acc =
  if n = 0 then acc
  else scattered (n - 1) (state * 48271 mod 2147483647) ((state mod 1000000) :: acc)

let rec split xs left right =
  match xs with [] -> (left, right) | x :: rest -> split rest (x :: right) left

(* The annotation selects integer comparison instead of the polymorphic one. *)
let rec merge (xs : int list) ys =
  match (xs, ys) with
  | [], _ -> ys
  | _, [] -> xs
  | x :: more_xs, y :: more_ys -> if x <= y then x :: merge more_xs ys else y :: merge xs more_ys

let rec sort = function
  | ([] | [ _ ]) as xs -> xs
  | xs ->
    let left, right = split xs [] [] in
    merge (sort left) (sort right)

let mix hash x = ((hash * 31) + x) mod 1000000007

let rec rounds n size hash =
  if n = 0 then hash else rounds (n - 1) size (List.fold_left mix hash (sort (scattered size n [])))

let run size = rounds 10 size 0

let () = Printf.printf "%d\n" (run (read_int ()))

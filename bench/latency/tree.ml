type tree = Leaf | Node of tree * int * tree

external step_begins : unit -> unit = "ocaml_step_begins" [@@noalloc]
external step_ends : unit -> unit = "ocaml_step_ends" [@@noalloc]

let rec build depth label =
  if depth = 0 then Leaf
  else Node (build (depth - 1) (2 * label), label, build (depth - 1) ((2 * label) + 1))

let label_of = function Leaf -> 0 | Node (_, label, _) -> label

let step tree line =
  if line = "grow" then
    let label = label_of tree + 1 in
    Node (build 8 label, label, tree)
  else Leaf

let report tree =
  print_int (label_of tree);
  print_char '\n'

let rec run tree =
  match input_line stdin with
  | exception End_of_file -> ()
  | line ->
      step_begins ();
      let next = step tree line in
      report next;
      step_ends ();
      run next

let () =
  report Leaf;
  run Leaf

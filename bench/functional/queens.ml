let rec is_safe column distance = function
  | [] -> true
  | other :: rest ->
    column <> other && column <> other + distance && column <> other - distance
    && is_safe column (distance + 1) rest

let rec extend column placed found =
  if column = 0 then found
  else if is_safe column 1 placed then extend (column - 1) placed ((column :: placed) :: found)
  else extend (column - 1) placed found

let rec placements size rows =
  if rows = 0 then [ [] ]
  else
    List.fold_left (fun found placed -> extend size placed found) [] (placements size (rows - 1))

let run size = List.length (placements size size)

let () = Printf.printf "%d\n" (run (read_int ()))

let add_line buffer id k =
  Buffer.add_string buffer "item ";
  Buffer.add_string buffer (string_of_int id);
  Buffer.add_string buffer ": ";
  Buffer.add_string buffer (string_of_int (id * k));
  Buffer.add_string buffer ", ";
  Buffer.add_string buffer (if id mod 3 = 0 then "open" else "closed");
  Buffer.add_char buffer '\n'

let report k =
  let buffer = Buffer.create 4096 in
  for id = 1 to 10000 do
    add_line buffer id k
  done;
  Buffer.contents buffer

let score text total = String.fold_left (fun sum c -> sum + if c = '7' then 100 else 1) total text
let rec rounds k total = if k = 0 then total else rounds (k - 1) (score (report k) total)
let run size = rounds size 0

let () = Printf.printf "%d\n" (run (read_int ()))

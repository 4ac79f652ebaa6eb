let rec range low high = if low > high then [] else low :: range (low + 1) high
let compose f g x = f (g x)

let round k =
  let steps = [ (fun x -> x + k); (fun x -> x * 3); (fun x -> x mod 10007) ] in
  let transform = List.fold_left (fun before step -> compose step before) Fun.id steps in
  let halves =
    range 1 10000
    |> List.map transform
    |> List.filter (fun x -> x mod 3 <> k mod 3)
    |> List.concat_map (fun x -> [ x; x + k ])
    |> List.filter_map (fun x -> if x mod 2 = 0 then Some (x / 2) else None)
  in
  List.combine halves (List.rev halves) |> List.fold_left (fun sum (a, b) -> sum + (a * b)) 0

let rec rounds k total = if k = 0 then total else rounds (k - 1) ((total + round k) mod 1000000007)
let run size = rounds size 0

let () = Printf.printf "%d\n" (run (read_int ()))

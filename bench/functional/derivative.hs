data Expr
  = Num !Int
  | Var !String
  | Add !Expr !Expr
  | Mul !Expr !Expr
  | Pow !Expr !Expr
  | Log !Expr

plus :: Expr -> Expr -> Expr
plus (Num m) (Num n) = Num (m + n)
plus (Num 0) b = b
plus a (Num 0) = a
plus a b@(Num _) = plus b a
plus (Num m) (Add (Num n) rest) = plus (Num (m + n)) rest
plus (Add first rest) b = plus first (plus rest b)
plus a b = Add a b

times :: Expr -> Expr -> Expr
times (Num m) (Num n) = Num (m * n)
times a@(Num 0) _ = a
times _ b@(Num 0) = b
times (Num 1) b = b
times a b@(Num _) = times b a
times (Num m) (Mul (Num n) rest) = times (Num (m * n)) rest
times (Mul first rest) b = times first (times rest b)
times a b = Mul a b

power :: Expr -> Expr -> Expr
power _ (Num 0) = Num 1
power base (Num 1) = base
power base e = Pow base e

derive :: String -> Expr -> Expr
derive x expr = case expr of
  Num _ -> Num 0
  Var name -> if name == x then Num 1 else Num 0
  Add a b -> plus (derive x a) (derive x b)
  Mul a b -> plus (times a (derive x b)) (times b (derive x a))
  Pow a b ->
    let throughBase = times (times b (derive x a)) (power a (Num (-1)))
     in times expr (plus throughBase (times (Log a) (derive x b)))
  Log a -> times (derive x a) (power a (Num (-1)))

leaves :: Expr -> Int
leaves (Num _) = 1
leaves (Var _) = 1
leaves (Add a b) = leaves a + leaves b
leaves (Mul a b) = leaves a + leaves b
leaves (Pow a b) = leaves a + leaves b
leaves (Log a) = leaves a

deriveTimes :: Int -> Expr -> Expr
deriveTimes 0 expr = expr
deriveTimes n expr = deriveTimes (n - 1) $! derive "x" expr

run :: Int -> Int
run size = leaves (deriveTimes size (Pow (Var "x") (Var "x")))

main :: IO ()
main = readLn >>= print . run

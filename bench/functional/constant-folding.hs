{-# LANGUAGE BangPatterns #-}

data Expr = Num !Int | Var !Int | Add !Expr !Expr | Mul !Expr !Expr

modulus :: Int
modulus = 1000003

generate :: Int -> Int -> Expr
generate 0 seed = if seed `rem` 5 == 0 then Var (seed `rem` 3) else Num (seed `rem` 7 + 1)
generate depth seed = if seed `rem` 4 == 0 then Mul left right else Add left right
  where
    left = generate (depth - 1) ((seed * 31 + 7) `rem` modulus)
    right = generate (depth - 1) ((seed * 17 + 3) `rem` modulus)

appendSum :: Expr -> Expr -> Expr
appendSum (Add first rest) b = Add first (appendSum rest b)
appendSum a b = Add a b

appendProduct :: Expr -> Expr -> Expr
appendProduct (Mul first rest) b = Mul first (appendProduct rest b)
appendProduct a b = Mul a b

reassociate :: Expr -> Expr
reassociate (Add a b) = appendSum (reassociate a) (reassociate b)
reassociate (Mul a b) = appendProduct (reassociate a) (reassociate b)
reassociate expr = expr

foldConstants :: Expr -> Expr
foldConstants (Add a b) = case (foldConstants a, foldConstants b) of
  (Num m, Num n) -> Num ((m + n) `rem` modulus)
  (Num m, Add (Num n) rest) -> Add (Num ((m + n) `rem` modulus)) rest
  (other, Add constant@(Num _) rest) -> Add constant (Add other rest)
  (left, right) -> Add left right
foldConstants (Mul a b) = case (foldConstants a, foldConstants b) of
  (Num m, Num n) -> Num (m * n `rem` modulus)
  (Num m, Mul (Num n) rest) -> Mul (Num (m * n `rem` modulus)) rest
  (other, Mul constant@(Num _) rest) -> Mul constant (Mul other rest)
  (left, right) -> Mul left right
foldConstants expr = expr

evaluate :: Expr -> Int
evaluate (Num n) = n
evaluate (Var index) = index + 2
evaluate (Add a b) = (evaluate a + evaluate b) `rem` modulus
evaluate (Mul a b) = evaluate a * evaluate b `rem` modulus

run :: Int -> Int
run size =
  let expr = generate size 1
      !before = evaluate expr
   in before * modulus + evaluate (foldConstants (reassociate expr))

main :: IO ()
main = readLn >>= print . run

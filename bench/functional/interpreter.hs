{-# LANGUAGE BangPatterns #-}

import Data.Maybe (fromMaybe)

data Operator = Plus | Minus | Less

data Term
  = Literal !Int
  | Name !String
  | Binary !Operator !Term !Term
  | If !Term !Term !Term
  | Let !String !Term !Term
  | Function !String !String !Term
  | Apply !Term !Term

type Env = [(String, Value)]

data Value = Number !Int | Closure !String !String !Term !Env | Wrong

operate :: Operator -> Int -> Int -> Int
operate Plus a b = a + b
operate Minus a b = a - b
operate Less a b = if a < b then 1 else 0

evaluate :: Env -> Term -> Value
evaluate env term = case term of
  Literal n -> Number n
  Name name -> fromMaybe Wrong (lookup name env)
  Binary operator left right -> case (evaluate env left, evaluate env right) of
    (Number a, Number b) -> Number (operate operator a b)
    _ -> Wrong
  If condition yes no -> case evaluate env condition of
    Number 0 -> evaluate env no
    _ -> evaluate env yes
  Let name bound body ->
    let !value = evaluate env bound
     in evaluate ((name, value) : env) body
  Function self parameter body -> Closure self parameter body env
  Apply callee argument -> case evaluate env callee of
    closure@(Closure self parameter body captured) ->
      let !value = evaluate env argument
       in evaluate ((parameter, value) : (self, closure) : captured) body
    _ -> Wrong

recurse :: Int -> Term
recurse step = Apply (Name "fib") (Binary Minus (Name "n") (Literal step))

fibonacci :: Int -> Term
fibonacci n = Apply (Function "fib" "n" body) (Literal n)
  where
    total = Let "a" (recurse 1) (Let "b" (recurse 2) (Binary Plus (Name "a") (Name "b")))
    body = If (Binary Less (Name "n") (Literal 2)) (Name "n") total

run :: Int -> Int
run size = case evaluate [] (fibonacci size) of
  Number n -> n
  _ -> -1

main :: IO ()
main = readLn >>= print . run

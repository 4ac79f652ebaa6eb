{-# LANGUAGE BangPatterns #-}

data Colour = Red | Black

data Tree = Leaf | Node !Colour !Tree !Int !Bool !Tree

balanceLeft :: Tree -> Int -> Bool -> Tree -> Tree
balanceLeft (Node Red (Node Red a k1 v1 b) k2 v2 c) key value right =
  Node Red (Node Black a k1 v1 b) k2 v2 (Node Black c key value right)
balanceLeft (Node Red a k1 v1 (Node Red b k2 v2 c)) key value right =
  Node Red (Node Black a k1 v1 b) k2 v2 (Node Black c key value right)
balanceLeft left key value right = Node Black left key value right

balanceRight :: Tree -> Int -> Bool -> Tree -> Tree
balanceRight left key value (Node Red (Node Red a k1 v1 b) k2 v2 c) =
  Node Red (Node Black left key value a) k1 v1 (Node Black b k2 v2 c)
balanceRight left key value (Node Red a k1 v1 (Node Red b k2 v2 c)) =
  Node Red (Node Black left key value a) k1 v1 (Node Black b k2 v2 c)
balanceRight left key value right = Node Black left key value right

descend :: Int -> Bool -> Tree -> Tree
descend !key !value Leaf = Node Red Leaf key value Leaf
descend key value (Node Red left k v right)
  | key < k = Node Red (descend key value left) k v right
  | key > k = Node Red left k v (descend key value right)
  | otherwise = Node Red left key value right
descend key value (Node Black left k v right)
  | key < k = balanceLeft (descend key value left) k v right
  | key > k = balanceRight left k v (descend key value right)
  | otherwise = Node Black left key value right

insert :: Int -> Bool -> Tree -> Tree
insert key value tree = case descend key value tree of
  Node Red left k v right -> Node Black left k v right
  root -> root

fold :: (a -> Int -> Bool -> a) -> a -> Tree -> a
fold _ !acc Leaf = acc
fold f acc (Node _ left key value right) = fold f (f (fold f acc left) key value) right

sumMarked :: Tree -> Int
sumMarked = fold (\total key marked -> if marked then total + key else total) 0

fill :: Int -> Tree -> [Tree] -> [Tree]
fill 0 !tree !checkpoints = tree : checkpoints
fill n tree checkpoints =
  let grown = insert n (n `rem` 10 == 0) tree
   in fill (n - 1) grown (if n `rem` 5 == 0 then grown : checkpoints else checkpoints)

rootKey :: Tree -> Int
rootKey Leaf = 0
rootKey (Node _ _ key _ _) = key

run :: Int -> Int
run size =
  let versions = fill size Leaf []
   in sumMarked (head versions) + sum (map rootKey versions)

main :: IO ()
main = readLn >>= print . run

#include <iostream>
#include <map>

int main() {
  long size = 0;
  std::cin >> size;
  // Never destroyed, as the collected languages do not free their trees at exit either.
  auto &tree = *new std::map<long, bool>;
  for (long n = size; n > 0; n--)
    tree.insert_or_assign(n, n % 10 == 0);

  long sum = 0;
  for (const auto &[key, marked] : tree)
    if (marked)
      sum += key;
  std::cout << sum << '\n';
}

/* The Dragon's four benchmark kernels, by the same algorithms: kernels NAME SIZE [ROUNDS]. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static int32_t count_primes(int32_t *flags, int32_t limit) {
  int32_t count = 0;
  for (int32_t flag = 0; flag < limit; flag++) flags[flag] = 0;
  for (int32_t number = 2; number < limit; number++) {
    if (flags[number]) continue;
    count++;
    for (int32_t flag = number + number; flag < limit; flag += number) flags[flag] = 1;
  }
  return count;
}

static void sieve(int32_t limit, int32_t rounds) {
  int32_t *flags = calloc(limit, sizeof *flags);
  int32_t primes = 0;
  while (rounds-- > 0) primes = count_primes(flags, limit);
  printf("%d primes\n", primes);
}

static int32_t fibonacci(int32_t n) { return n <= 1 ? n : fibonacci(n - 1) + fibonacci(n - 2); }

static uint32_t table[256];

static uint32_t extend(uint32_t crc, const uint32_t *next, const uint32_t *end) {
  crc = ~crc;
  for (; next < end; next++) crc = table[(crc ^ *next) & 0xFF] ^ (crc >> 8);
  return ~crc;
}

static void crc32(int32_t length, int32_t rounds) {
  static const uint32_t digits[] = {'1', '2', '3', '4', '5', '6', '7', '8', '9'};
  for (uint32_t byte = 0; byte < 256; byte++) {
    uint32_t entry = byte;
    for (int bit = 0; bit < 8; bit++) entry = (entry >> 1) ^ (-(entry & 1) & 0xEDB88320);
    table[byte] = entry;
  }
  printf("%08X\n", extend(0, digits, digits + 9));
  uint32_t *message = calloc(length, sizeof *message);
  for (int32_t n = 0; n < length; n++) message[n] = (table[n & 0xFF] + (n >> 8)) & 0xFF;
  uint32_t crc = 0;
  while (rounds-- > 0) crc = extend(crc, message, message + length);
  printf("%08X\n", crc);
}

static void sort(int32_t *numbers, int32_t low, int32_t high) {
  while (low < high) {
    int32_t pivot = numbers[(low + high) >> 1], left = low - 1, right = high + 1;
    for (;;) {
      while (numbers[++left] < pivot) {}
      while (numbers[--right] > pivot) {}
      if (right <= left) break;
      int32_t moved = numbers[left];
      numbers[left] = numbers[right];
      numbers[right] = moved;
    }
    sort(numbers, low, right);
    low = right + 1;
  }
}

static void quicksort(int32_t count) {
  int32_t *numbers = calloc(count, sizeof *numbers);
  uint32_t random = 1985, sum = 0;
  for (int32_t next = 0; next < count; next++) {
    random ^= random << 13;
    random ^= random >> 17;
    random ^= random << 5;
    numbers[next] = (int32_t)random;
  }
  sort(numbers, 0, count - 1);
  for (int32_t next = 0; next < count; next++) sum = (sum << 1 | sum >> 31) + (uint32_t)numbers[next];
  printf("%08X\n", sum);
}

/* The last line is the time taken, in milliseconds, so that starting the process counts against nobody. */
int main(int count, char **words) {
  if (count < 3) return 2;
  const char *name = words[1];
  int32_t size = atoi(words[2]), rounds = count > 3 ? atoi(words[3]) : 1;
  clock_t start = clock();
  if (strcmp(name, "sieve") == 0) sieve(size, rounds);
  else if (strcmp(name, "fibonacci") == 0) printf("%d\n", fibonacci(size));
  else if (strcmp(name, "crc32") == 0) crc32(size, rounds);
  else if (strcmp(name, "quicksort") == 0) quicksort(size);
  else return 2;
  printf("%.3f\n", 1000.0 * (clock() - start) / CLOCKS_PER_SEC);
  return 0;
}

#include "support/text.hpp"

#include <gtest/gtest.h>

namespace wdmsweep {
namespace {

TEST(Numbers, AreDecimalAndExact) {
  EXPECT_EQ(parse_whole("010"), 10U);
  EXPECT_EQ(parse_whole("1e3"), 1000U);
  EXPECT_EQ(parse_whole("+1_200.0"), 1200U);
  EXPECT_EQ(parse_whole("18446744073709551615"), UINT64_MAX);
  for (const char* text :
       {"18446744073709551616", "9007199254740993.0", "1.5", "-1", "0x10", "1,2", "_1", ""}) {
    EXPECT_EQ(parse_whole(text), std::nullopt) << text;
  }
  for (const char* text : {"nan", "inf", "1e999", "+-1", "1 2"})
    EXPECT_EQ(parse_real(text), std::nullopt) << text;
}

TEST(Text, IsCutBetweenCharacters) {
  EXPECT_EQ(shortened("São", 2), "S");
  EXPECT_EQ(shortened("São", 3), "Sã");
}

TEST(Suggestions, NameANearWordOrAll) {
  EXPECT_EQ(suggestion("Seeds", {"model", "seed"}), "did you mean 'seed'?");
  EXPECT_EQ(suggestion("x", {"k", "seed"}), "use one of k, seed");
}

}  // namespace
}  // namespace wdmsweep

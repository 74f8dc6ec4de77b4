package dev.cordwood.engine.labels;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StoredLabelsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          3;3.0;x                           | 3.0                   | 1
          3;x                               | 3.0                   | 0
          x;3.0                             | 3                     | 1
          1.1;x                             | 1.10                  | -1
          01;02                             | 2                     | -1
          2;3                               | ' 3'                  | 1
          false;true                        | True                  | 1
          false;true                        | 1                     | 1
          0;1                               | FALSE                 | 0
          False;True;unknown                | true                  | 1
          0.10000000149011612;0.25          | 0.1                   | 0
          0.10000000149011612;0.1           | 0.1                   | 1
          0.1;0.25                          | 0.10000000149011612   | 0
          0.1;0.25                          | 0.100000001           | -1
          0.1;0.25                          | 0.10000000000000001   | 0
          0.5;1.2345678901234568e+18        | 1234567890123456768   | 1
          0.0;Infinity                      | inf                   | 1
          0.0;Infinity                      | -0.0                  | 0
          9007199254740992;9007199254740993 | 9007199254740993.0    | 1
          9007199254740992;5                | 9007199254740993      | -1
          123456792;5                       | 123456790             | -1
          18446744073709551615;5            | 18446744073709551615  | 0
          ';a'                              | ''                    | 0
          ';0.1;0.25'                       | 0.10000000149011612   | 1
          a;b                               | ''                    | -1
          'a;a '                            | 'a '                  | 1
          a;b                               | 'a '                  | -1
          ' a;b'                            | a                     | -1
          a;b                               | A                     | -1
          x;\u00e9                          | e\u0301               | 1
          e\u0301;\u00e9                    | \u00e9                | 1
          """)
  void findsWhatPandasWould(String labels, String cell, int code) {
    assertThat(StoredLabels.of(List.of(labels.split(";", -1))).indexOf(cell)).isEqualTo(code);
  }

  @ParameterizedTest
  @CsvSource({
    "3;3.0;x, 3, 0",
    "x;3.0, 3, 1",
    "x;-3, -3, 1",
    "x;3, 4, -1",
    "01;02, 2, -1",
    "false;true, 1, 1",
    "0.5;1e3, 1000, 1",
    "0.5;1.2345678901234568e+18, 1234567890123456768, 1",
    "5;9223372036854775807, 9223372036854775807, 1",
    "5;18446744073709551617, 1, -1"
  })
  void aWholeNumberFindsWhatItsDigitsFind(String labels, long whole, int code) {
    StoredLabels rule = StoredLabels.of(List.of(labels.split(";", -1)));
    assertThat(rule.indexOf(Long.toString(whole))).isEqualTo(code);
    assertThat((Double) rule.codeOfWhole(whole, new LabelBytes()))
        .isEqualTo(Double.valueOf(code < 0 ? Double.NaN : code));
  }

  @Test
  void cordwoodsOwnLabelsWereTrimmedButAnExactMatchStillWins() {
    StoredLabels labels = StoredLabels.trimming(List.of("a", "b", "b "));
    assertThat(List.of(" a\u00A0", " b", "b ", "c").stream().map(labels::indexOf))
        .containsExactly(0, 1, 2, -1);
  }
}

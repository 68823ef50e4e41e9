#pragma once

#include <QTest>

#include <cmath>

// Comparisons of real numbers that print both sides when they fail.

#define VERIFY_RELATION(actual, relation, bound)                                                   \
    do {                                                                                           \
        const auto checkedLeft = static_cast<double>(actual);                                      \
        const auto checkedRight = static_cast<double>(bound);                                      \
        QVERIFY2(checkedLeft relation checkedRight,                                                \
                 qPrintable(QString("%1 is %2; the bound is %3")                                   \
                                .arg(#actual)                                                      \
                                .arg(checkedLeft)                                                  \
                                .arg(checkedRight)));                                              \
    } while (false)

#define VERIFY_AT_LEAST(actual, bound) VERIFY_RELATION(actual, >=, bound)
#define VERIFY_AT_MOST(actual, bound) VERIFY_RELATION(actual, <=, bound)
#define VERIFY_NEAR(actual, expected, tolerance)                                                   \
    VERIFY_AT_MOST(std::abs(static_cast<double>(actual) - static_cast<double>(expected)), tolerance)

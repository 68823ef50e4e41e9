#include "analysis/base/child_process.h"
#include "analysis/base/system/system.h"

#include <QTest>
#include <QThread>

#include <iostream>

using namespace recitar;

/// The child is this program again, so that the test runs on any system.
class ChildProcessTest : public QObject {
    Q_OBJECT

    static std::string self() { return QCoreApplication::applicationFilePath().toStdString(); }

    static std::string outputOf(ChildProcess& child)
    {
        std::string text(1 << 21, '\0');
        text.resize(child.read(text));
        return text;
    }

private slots:
    void argumentsArriveAsTheyAre()
    {
        std::vector<std::string> words{self(), "echo"};
        std::string expected;
        for (const char* word :
             {"a b", "", "\"Ridi\"", "C:\\Música\\", "a\\\"b", "$HOME & %PATH%"}) {
            words.emplace_back(word);
            expected += words.back() + '\n';
        }
        ChildProcess child(words);
        QCOMPARE(outputOf(child), expected);
        QVERIFY(child.finish());
    }

    void manyComplaintsDoNotBlockTheOutput()
    {
        ChildProcess child({self(), "complain"});
        QVERIFY(outputOf(child) == std::string(1 << 20, '\n'));
        QVERIFY(child.started() && !child.finish());
        QCOMPARE(child.complaints(), std::string(4096, '!'));
    }

    void aMissingProgramDoesNotStart()
    {
        ChildProcess child({"recitar-has-no-such-program"});
        QVERIFY(!child.started() && outputOf(child).empty() && !child.finish());
    }

    void aChildEndsWithItsOwner()
    {
        const QDeadlineTimer beforeItWakes(std::chrono::minutes(4));
        QVERIFY(ChildProcess({self(), "sleep"}).started());
        QVERIFY(!beforeItWakes.hasExpired());
    }
};

int main(int count, char** words)
{
    const std::vector<std::string> arguments = os::startCommand({words, words + count});
    const std::string role = arguments.empty() ? "" : arguments.front();
    if (role == "echo") {
        for (const std::string& word : std::span(arguments).subspan(1)) {
            std::cout << word << '\n';
        }
        return 0;
    }
    if (role == "complain") {
        std::cerr << std::string(1 << 20, '!');
        std::cout << std::string(1 << 20, '\n');
        return 1;
    }
    if (role == "sleep") {
        QThread::sleep(300);
        return 0;
    }
    const QCoreApplication application(count, words);
    ChildProcessTest test;
    return QTest::qExec(&test, count, words);
}

#include "child_process_test.moc"

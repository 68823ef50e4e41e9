#pragma once

#include "app/window/main_window.h"
#include "app/window/workbench.h"
#include "tests/support/check.h"

#include <QTemporaryDir>
#include <QTimer>

#include <deque>

namespace recitar::test {

/// The pitch of Driver::song(): 220 Hz with vibrato from 0.5 to 1.5 s, and 330 Hz from 1.9 to 2.6.
double songPitch(double seconds);

/// Works the real window with mouse and key events. Preferences and files lie in a folder of its
/// own, which lasts across restart(). Its user wants the voice alone, and Show apart from Hear.
class Driver {
public:
    Driver();
    ~Driver();

    /// A new window, as after the process was killed.
    void restart();

    MainWindow& window() const { return *m_window; }
    Workbench& bench() const { return m_window->bench(); }
    Document& document() const { return bench().document; }
    const PitchTrack& track() const { return document().track(); }
    PitchFrame frame(double seconds) const { return track().at(frameAt(seconds)); }
    /// The text of the message bar.
    QString message() const;
    /// The names of the steps that can be undone.
    QStringList history() const;

    QString path(const QString& name) const { return m_folder.filePath(name); }
    /// Writes three seconds of singing in a little noise, and returns the file's path.
    QString song(const QString& name = "song.wav") const;
    /// As an argument would, and waits for the analysis.
    void open(const QString& file);
    /// Waits until no job runs.
    void settle() const;

    void key(int key, Qt::KeyboardModifiers modifiers = {}) const;
    /// Clicks the item in its menu.
    void choose(const QString& actionId) const;
    /// Brings a control into view, unfolding what hides it.
    QWidget* reveal(const QString& objectName) const;
    /// Replaces a setting's text and presses Return.
    void type(const QString& setting, const QString& text) const;

    /// Sends each letter to whatever has the focus, and then Return.
    void enter(const QString& text) const;
    /// Clicks a row of a list.
    void clickRow(const QString& list, int row, int column = 0) const;
    QString label(const QString& objectName) const;

    /// Places in the window.
    QPoint at(double seconds, double hz) const;
    QPoint at(double seconds, Voicing row) const;
    QPoint centreOf(const QWidget* widget) const;
    void click(QPoint place) const;
    void doubleClick(QPoint place) const;
    /// Presses at the first place, and moves through the others in small steps.
    void drag(const std::vector<QPoint>& places, Qt::KeyboardModifiers modifiers = {},
              bool release = true) const;
    void wheel(QPoint place, int notches, Qt::KeyboardModifiers modifiers = {}) const;
    /// With Shift and the mouse.
    void select(double fromSeconds, double toSeconds) const;

    /// What to do with the next dialogs, in order. One that was not expected fails the test.
    void willChooseFile(const QString& file);
    void willAnswer(const QString& button);
    void willMeet(std::function<void(QWidget*)> handle);
    /// What to do in the next export dialog before Return is pressed in it. It has no place in the
    /// order of the others. If one of those waits and no name was typed, Choose is pressed first.
    void willSetUpExport(std::function<void(QWidget*)> handle) { m_setUp = std::move(handle); }

private:
    void meetDialog();

    QTemporaryDir m_folder;
    std::unique_ptr<MainWindow> m_window;
    std::deque<std::function<void(QWidget*)>> m_dialogs;
    std::function<void(QWidget*)> m_setUp;
    QTimer m_watch;
};

// These work the controls of a dialog, by their object names.

/// Replaces the text, and presses no Return.
void typeInto(QWidget* dialog, const QString& name, const QString& text);
void press(QWidget* dialog, const QString& name);
void pick(QWidget* dialog, const QString& name, int row);
QString textOf(const QWidget* dialog, const QString& name);
/// One column of a list.
QStringList columnOf(const QWidget* dialog, const QString& list, int column);

QByteArray contentsOf(const QString& file);

/// Runs recitar-cli, and returns whether it succeeded.
bool runCli(const QStringList& arguments);

} // namespace recitar::test

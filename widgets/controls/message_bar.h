#pragma once

#include <QFrame>

#include <functional>

class QLabel;
class QPushButton;

namespace recitar {

/// Problems and news in a strip of their own, so that they interrupt nothing and cover nothing.
/// News goes away by itself; the last few problems stay above it until they are retracted.
class MessageBar : public QFrame {
public:
    MessageBar();

    void showMessage(const QString& text, bool problem);
    /// News with a button. It stays until it is answered, dismissed or replaced.
    void showOffer(const QString& text, const QString& button, const std::function<void()>& accept);
    /// Takes a message away, if it shows.
    void retract(const QString& text);
    void retractProblems();
    void dismiss();

    /// Called when it shows or hides, and when it needs another height.
    std::function<void()> onChanged;
    /// Enough for two lines, which most messages take at most.
    int usualHeight() const;
    /// Empty when hidden.
    QString text() const;

protected:
    void resizeEvent(QResizeEvent* event) override;
    void paintEvent(QPaintEvent* event) override;

private:
    void setNews(const QString& text);
    void refresh();
    void fitText();

    QLabel* m_symbol;
    QLabel* m_label;
    QPushButton* m_button;
    QTimer* m_timer;
    QStringList m_problems;
    QString m_news;
    std::function<void()> m_accept; ///< Empty unless the news is an offer.
};

} // namespace recitar

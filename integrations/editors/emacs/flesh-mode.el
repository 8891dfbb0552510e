;;; flesh-mode.el --- Major mode for Flesh scripts  -*- lexical-binding: t -*-

;; Version: 0.1.0
;; Package-Requires: ((emacs "28.1"))
;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Highlighting, comments and indentation for Flesh (Relish), and the
;; command with which Eglot starts Deli's language server.

;;; Code:

;; The list is written by `npm run editors'.
(defconst flesh-special-forms
  '("bg" "break" "cd" "circuit" "dec" "def" "defmacro" "do" "eval" "get-doc"
    "help" "if" "inc" "l" "lambda" "let" "load" "load-to-string" "load-with"
    "loop" "pipe" "pipe-all" "q" "qq" "quasiquote" "quote" "set" "set-doc"
    "set?" "toggle" "try" "while")
  "The names of the special forms of Flesh.")

(defvar flesh-mode-syntax-table
  (let ((table (make-syntax-table)))
    ;; A token runs to white space, a parenthesis or a semicolon.
    (dolist (char (string-to-list "!#$%&*+,-./:<=>?@[]^_{|}~"))
      (modify-syntax-entry char "_" table))
    (dolist (char '(?\" ?' ?`))
      (modify-syntax-entry char "\"" table))
    (modify-syntax-entry ?\; "<" table)
    (modify-syntax-entry ?\n ">" table)
    table)
  "Syntax table for `flesh-mode'.")

(defun flesh--propertize (start end)
  "Settle what each quote and `#' between START and END means.
They start a string or a comment only at the start of a token."
  (goto-char start)
  (while (re-search-forward "[#\"'`]" end t)
    (let* ((place (match-beginning 0))
           (state (save-excursion (syntax-ppss place)))
           (inside-token (and (> place (point-min))
                              (memq (syntax-class (syntax-after (1- place))) '(2 3))))
           (syntax (cond ((nth 8 state) nil)
                         (inside-token "_")
                         ((eq (char-after place) ?#) "<"))))
      (when syntax
        (put-text-property place (1+ place) 'syntax-table (string-to-syntax syntax))))))

(defconst flesh-font-lock-keywords
  `((,(concat "(" (regexp-opt flesh-special-forms 'symbols)) 1 font-lock-keyword-face)
    ("(def\\(?:macro\\)?\\s-+\\(\\(?:\\sw\\|\\s_\\)+\\)" 1 font-lock-function-name-face)
    ("\\_<\\(?:true\\|false\\)\\_>" . font-lock-constant-face)
    ("\\_<-?[0-9]+\\(?:\\.[0-9]+\\)?\\(?:[eE][+-]?[0-9]+\\)?\\_>" . font-lock-constant-face)
    ("\\_<&rest\\_>" . font-lock-type-face))
  "What `flesh-mode' highlights besides strings and comments.")

(defun flesh--indentation (state)
  "The column for a line at whose start the parser has STATE."
  (if (null (nth 1 state))
      0
    (save-excursion
      (goto-char (nth 1 state))
      ;; A list of lists, such as the bindings of a `let', has no head.
      (+ (current-column) (if (looking-at-p "((") 1 2)))))

(defun flesh-indent-line ()
  "Indent this line under the list that holds it, unless it is in a string."
  (interactive)
  (let ((state (save-excursion (syntax-ppss (line-beginning-position)))))
    (cond ((nth 3 state) 'noindent)
          ((> (current-column) (current-indentation))
           (save-excursion (indent-line-to (flesh--indentation state))))
          (t (indent-line-to (flesh--indentation state))))))

;;;###autoload
(define-derived-mode flesh-mode prog-mode "Flesh"
  "Major mode for editing Flesh scripts."
  (setq-local comment-start ";"
              comment-start-skip "[;#]+ *"
              comment-add 1
              parse-sexp-ignore-comments t
              syntax-propertize-function #'flesh--propertize
              font-lock-defaults '(flesh-font-lock-keywords)
              indent-line-function #'flesh-indent-line
              indent-tabs-mode nil))

;; `.f' is left to Fortran.
;;;###autoload
(add-to-list 'auto-mode-alist '("\\.\\(?:flesh\\|rls\\)\\'" . flesh-mode))
;;;###autoload
(add-to-list 'interpreter-mode-alist '("\\(?:flesh\\|relish\\)" . flesh-mode))

(defvar eglot-server-programs)
(with-eval-after-load 'eglot
  (add-to-list 'eglot-server-programs '(flesh-mode "deli" "lsp" "--stdio")))

(provide 'flesh-mode)

;;; flesh-mode.el ends here

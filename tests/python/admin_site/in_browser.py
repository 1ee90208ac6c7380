"""A person logs in, adds a row and edits it."""

from app.models import Author, Post, Tag
from django.contrib.auth.models import User

from admin_site import chromium, served, url
from harness import equal


def choose(browser, name, typed, offered):
    browser.click(f"#id_{name} + .select2")
    browser.type(".select2-dropdown .select2-search__field", typed)
    # The list is drawn again when the answer comes, and then has only this option.
    browser.click(f"//ul[count(li)=1]/li[@role='option'][.='{offered}']")


def log_in_add_and_edit():
    User.objects.create_superuser("ada", password="a long secret")
    for name in ("Grace Hopper", "Mary Shelley"):
        Author.objects.create(name=name)
        Tag.objects.create(name=name.split()[1].lower())

    with served() as site, chromium.browser() as browser:
        browser.post("url", url=site + url(Post))
        browser.log_in("ada", "a long secret")

        browser.follow(".object-tools .addlink")
        browser.type("#id_title", "Frankenstien")
        browser.type("#id_body", "Two\nlines")
        choose(browser, "author", "shel", "Mary Shelley")
        browser.click("#tagging_set-group .add-row a")
        choose(browser, "tagging_set-0-tag", "shel", "shelley")
        browser.follow("[name=_save]")
        assert "was added successfully" in browser.text(".messagelist")
        post = Post.objects.get()
        equal((post.author.name, post.body), ("Mary Shelley", "Two\nlines"))

        browser.follow("//a[.='Frankenstien']")
        browser.type("#id_title", "Frankenstein")
        browser.click("#id_status [value=Live]")
        browser.follow("[name=_save]")
        equal(browser.text("#result_list .field-title"), "Frankenstein")

    post = Post.objects.get()
    equal((post.title, post.status, post.editor), ("Frankenstein", "Live", None))
    equal([tag.name for tag in post.tags.all()], ["shelley"])

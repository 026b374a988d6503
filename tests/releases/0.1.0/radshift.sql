BEGIN TRANSACTION;
CREATE TABLE absences (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	person_id INTEGER NOT NULL, 
	reported_at DATETIME NOT NULL, 
	first DATE NOT NULL, 
	last DATE NOT NULL, 
	from_time TIME, 
	to_time TIME, 
	withdrawn_at DATETIME, 
	CONSTRAINT absences_department FOREIGN KEY(department) REFERENCES departments ("key"), 
	CONSTRAINT absences_person_id FOREIGN KEY(person_id) REFERENCES people (id)
);
INSERT INTO "absences" VALUES(1,'ward',4,'2027-01-11 12:00:00.000000','2027-01-11','2027-01-11',NULL,NULL,NULL);
INSERT INTO "absences" VALUES(2,'ward',6,'2027-01-11 12:00:00.000000','2027-01-13','2027-01-13',NULL,NULL,NULL);
CREATE TABLE actuals (
	department VARCHAR NOT NULL, 
	day DATE NOT NULL, 
	person_id INTEGER NOT NULL, 
	duty VARCHAR NOT NULL, 
	amount DOUBLE NOT NULL, 
	CONSTRAINT actuals_key PRIMARY KEY (department, day, person_id, duty), 
	CONSTRAINT actuals_department FOREIGN KEY(department) REFERENCES departments ("key"), 
	CONSTRAINT actuals_person_id FOREIGN KEY(person_id) REFERENCES people (id)
);
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0001');
CREATE TABLE audit (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	at DATETIME NOT NULL, 
	who VARCHAR NOT NULL, 
	what VARCHAR NOT NULL, 
	approved_by VARCHAR NOT NULL, 
	CONSTRAINT audit_department FOREIGN KEY(department) REFERENCES departments ("key")
);
INSERT INTO "audit" VALUES(1,'ward','2027-01-11 12:00:00.000000','the command line','Loaded a schedule for Mon Jan 11 to Fri Jan 15','');
INSERT INTO "audit" VALUES(2,'ward','2027-01-11 12:00:00.000000','Ana Ruiz','Ana Ruiz is out Mon Jan 11','');
INSERT INTO "audit" VALUES(3,'ward','2027-01-11 12:00:00.000000','radshift','Proposed repair, Mon Jan 11 became version 2. Mon Jan 11 · Eli Fox: off → Neuro','Hana Ito');
INSERT INTO "audit" VALUES(4,'ward','2027-01-11 12:00:00.000000','Ben Ode','Asked: leave, Tue Jan 26','');
INSERT INTO "audit" VALUES(5,'ward','2027-01-11 12:00:00.000000','Ben Ode','Asked for a swap: Ben Ode gives Body on Fri Jan 15 to Eli Fox.','');
INSERT INTO "audit" VALUES(6,'ward','2027-01-11 12:00:00.000000','Cara Lind','Cara Lind is out Wed Jan 13','');
CREATE TABLE closures (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	scanner VARCHAR NOT NULL, 
	first DATE NOT NULL, 
	last DATE NOT NULL, 
	from_time TIME, 
	to_time TIME, 
	withdrawn_at DATETIME, 
	CONSTRAINT closures_department FOREIGN KEY(department) REFERENCES departments ("key")
);
CREATE TABLE departments (
	"key" VARCHAR NOT NULL, 
	name VARCHAR NOT NULL, 
	directory VARCHAR NOT NULL, 
	digest VARCHAR NOT NULL, 
	files BLOB NOT NULL, 
	refused_digest VARCHAR, 
	address VARCHAR NOT NULL, 
	CONSTRAINT departments_key PRIMARY KEY ("key")
);
INSERT INTO "departments" VALUES('ward','Ward','/var/lib/radshift/ward','f1254e6c7657014e78cc465260b9fcc419283b8ed596dd5fcc8e83194ebe54aa',X'504B0304140000000800F638945DBDA35992200000002700000010000000617661696C6162696C6974792E637376F34BCC4DD531323032D73530D4353441304DB95C52CB148212F3750C740CB900504B0304140000000800F638945D48DE5E54EC010000030400000F0000006465706172746D656E742E746F6D6CB5534D6FDB300CBDEB5710EA35C857B10F74D821EB76EC56A01876288C80B1995888247AB4D4D4FBF5A39C342DD61D372088F344F2F1E93DE70256D050879202C5047D40EF8122E75D0B8941087B8E801BCE690ADFA21F6015113036708D82A5DE40C010782718FA0FF0C53B703DF4CA4853B3650998E0232C4CC440FAC3FE4069AC492ED02F8EE3C92A90B81A67D7AD7EEFD81A737FDFE43454D579E82B65D1428343AFF0DE068E760236652A8F0335236A73796CC5D9CAF449AFA4BDF3F757F3B97E0CA964D5F1EE045FEFF8C4CDF09F57DC14A3FEC98EE5090AFDCC4EE8487773CAA16B071DD5F5923DBD587F4BDC798203CB1E0E2D09416A69804E684B62CDDE8DDCF68829D6644DCD3E8778A4BF3D9FC3A2287C81977FE04BDD5F739FC6C1C5049613B8AC0CEB3A39B8BE8859A83FAF157E2ECE201C88F6CF7A6ACE315993A32B4ED8E29E351D4901C7CE808F0ADEFC85F0AE65F54FB25E81B7708CF889574F358B9CDCC9BEB15A9DC93A8AE8D3306A2D61D6E8D57C94CAB4ECDD2943FBFDAEBCAF1AD3C679A7619BBE6C5C474EAEA6F5A96BA12D9DC7185DDC55861E488667F1DA5340C9DB8CFF153BA63BD27AACF7EA64ABA3E44BE942B071EC7937943A769DF003FAB1A5A7757031A7F1366F8BE2036D2A93651C6C53EAFAABD94C38E1941E31E89B3065D929CD6F504B0304140000000800F638945D5464DDCA560000006E0000000C00000072657175657374732E637376F34BCC4DD5712BCACFD509C9D7F1CECC4BD171292DA9D4094FCD4CCF28E1724ACD53F04F49D531323032D73530D4353240300D75725213CB527574B85C733215DCF22BE0528696C8CCF2C4BC121DA7FC944A1D232E00504B0304140000000800F638945D4E6BEEA4B40000004B0100000900000073746166662E637376758F516A02311884DF738A1C60106D2FA0B61685AA656FF07733BA8124FF1277C5F5F44DD93EE842DF66E0E31BE62091D844F1019506622F31EA394BDB0CF8CA3C3133D5B48BC7F2F2585ECD5692D85DA7684A58F226B10D9C693EA36E3C4F980330C728D9561C788196F81FF6CEABAD44E1787D421CDBBE1B466655E6AADEDF319DC30207F659C713306B267B74C437D33337C75ADD50546F92C57EFAE4509734958D1A984DF0F6436F60F053CFDFE0AFCEFC00504B01021403140000000800F638945DBDA359922000000027000000100000000000000000000000800100000000617661696C6162696C6974792E637376504B01021403140000000800F638945D48DE5E54EC010000030400000F000000000000000000000080014E0000006465706172746D656E742E746F6D6C504B01021403140000000800F638945D5464DDCA560000006E0000000C000000000000000000000080016702000072657175657374732E637376504B01021403140000000800F638945D4E6BEEA4B40000004B0100000900000000000000000000008001E702000073746166662E637376504B05060000000004000400EC000000C20300000000',NULL,'http://127.0.0.1:38947');
CREATE TABLE jobs (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	lane VARCHAR NOT NULL, 
	kind VARCHAR NOT NULL, 
	subject VARCHAR NOT NULL, 
	payload JSON NOT NULL, 
	attempts INTEGER NOT NULL, 
	stop BOOLEAN NOT NULL, 
	created_at DATETIME NOT NULL, 
	CONSTRAINT jobs_department FOREIGN KEY(department) REFERENCES departments ("key")
);
CREATE TABLE links (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	token VARCHAR NOT NULL, 
	kind VARCHAR NOT NULL, 
	person_id INTEGER, 
	CONSTRAINT links_one_token UNIQUE (token), 
	CONSTRAINT links_department FOREIGN KEY(department) REFERENCES departments ("key"), 
	CONSTRAINT links_person_id FOREIGN KEY(person_id) REFERENCES people (id)
);
INSERT INTO "links" VALUES(1,'ward','0bUQqzGxCwclrJWOULvcrnxMzOTaxUp8','schedule',NULL);
INSERT INTO "links" VALUES(2,'ward','LsLugq-dYPkk53OzAt-UXEVKYrM_18Ru','review',NULL);
INSERT INTO "links" VALUES(3,'ward','oANSATGEo5t-EsX46y8zik3HxMzGo7_m','personal',4);
INSERT INTO "links" VALUES(4,'ward','JpQvBf7Wir2VgzoNqM5U9PMh8CFuF0kv','calendar',4);
INSERT INTO "links" VALUES(5,'ward','RUGO6GQd3qln2nxY3q-bbrP8dB1wTGKL','calendar',NULL);
CREATE TABLE marks (
	department VARCHAR NOT NULL, 
	name VARCHAR NOT NULL, 
	CONSTRAINT marks_key PRIMARY KEY (department, name), 
	CONSTRAINT marks_department FOREIGN KEY(department) REFERENCES departments ("key")
);
INSERT INTO "marks" VALUES('ward','plan 2027-01-11');
INSERT INTO "marks" VALUES('ward','tidy 2027-01-11');
CREATE TABLE moves (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	version_id INTEGER NOT NULL, 
	person_id INTEGER NOT NULL, 
	first DATE NOT NULL, 
	last DATE NOT NULL, 
	imposed BOOLEAN NOT NULL, 
	confirmed_at DATETIME, 
	chase_at DATETIME, 
	CONSTRAINT moves_department FOREIGN KEY(department) REFERENCES departments ("key"), 
	CONSTRAINT moves_version_id FOREIGN KEY(version_id) REFERENCES versions (id), 
	CONSTRAINT moves_person_id FOREIGN KEY(person_id) REFERENCES people (id)
);
INSERT INTO "moves" VALUES(1,'ward',2,7,'2027-01-11','2027-01-11',1,NULL,'2027-01-11 13:00:00.000000');
CREATE TABLE offers (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	day DATE NOT NULL, 
	duty VARCHAR NOT NULL, 
	offered_by INTEGER NOT NULL, 
	trades JSON NOT NULL, 
	state VARCHAR NOT NULL, 
	CONSTRAINT offers_department FOREIGN KEY(department) REFERENCES departments ("key"), 
	CONSTRAINT offers_offered_by FOREIGN KEY(offered_by) REFERENCES people (id)
);
CREATE TABLE outbox (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	"key" VARCHAR NOT NULL, 
	recipient VARCHAR NOT NULL, 
	topic VARCHAR, 
	message JSON NOT NULL, 
	replaces_id INTEGER, 
	home_of INTEGER, 
	attachment VARCHAR, 
	state VARCHAR NOT NULL, 
	tried BOOLEAN NOT NULL, 
	channel VARCHAR, 
	ts VARCHAR, 
	error VARCHAR, 
	created_at DATETIME NOT NULL, 
	CONSTRAINT outbox_department FOREIGN KEY(department) REFERENCES departments ("key"), 
	CONSTRAINT outbox_home_of FOREIGN KEY(home_of) REFERENCES people (id)
);
INSERT INTO "outbox" VALUES(1,'ward','005a86e832a14e10b637d84b7df145ab','hana@example.org',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Proposed repair, Mon Jan 11*", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Ana Ruiz is out Mon Jan 11 (Neuro)", "verbatim": true}}, {"block_id": "ward/2", "type": "section", "text": {"type": "mrkdwn", "text": "*1 move*", "verbatim": true}}, {"block_id": "ward/3", "type": "section", "text": {"type": "mrkdwn", "text": "Mon Jan 11 \u00b7 Eli Fox: off \u2192 Neuro", "verbatim": true}, "accessory": {"type": "button", "action_id": "WhyMoved/0", "text": {"type": "plain_text", "text": "Why them?", "emoji": false}, "value": "{\"proposal\":1,\"move\":0}"}}, {"block_id": "ward/4", "type": "section", "text": {"type": "mrkdwn", "text": "Everything is covered.", "verbatim": true}}, {"block_id": "ward/5", "type": "context", "elements": [{"type": "mrkdwn", "text": "Proven the smallest repair.", "verbatim": true}]}, {"block_id": "ward/6", "type": "section", "text": {"type": "mrkdwn", "text": "<https://rota.example.org/review/LsLugq-dYPkk53OzAt-UXEVKYrM_18Ru/1|See the whole schedule>", "verbatim": true}}, {"block_id": "ward/7", "type": "actions", "elements": [{"type": "button", "action_id": "Approve/0", "text": {"type": "plain_text", "text": "Approve", "emoji": false}, "value": "{\"proposal\":1}", "style": "primary"}, {"type": "button", "action_id": "Reject/1", "text": {"type": "plain_text", "text": "Reject", "emoji": false}, "value": "{\"proposal\":1}"}, {"type": "button", "action_id": "AnotherOption/2", "text": {"type": "plain_text", "text": "Another option", "emoji": false}, "value": "{\"proposal\":1}"}, {"type": "static_select", "action_id": "RuleOut/3", "placeholder": {"type": "plain_text", "text": "Rule out a move", "emoji": false}, "options": [{"text": {"type": "plain_text", "text": "Mon Jan 11 \u00b7 Eli Fox: off \u2192 Neuro", "emoji": false}, "value": "{\"proposal\":1,\"move\":0}"}]}]}]}',NULL,NULL,NULL,'sent',1,'D00000001','1797750470.000010',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(2,'ward','090b31087f5a4fa1b8c7a2327e66937d','omar@example.org',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Proposed repair, Mon Jan 11*", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Ana Ruiz is out Mon Jan 11 (Neuro)", "verbatim": true}}, {"block_id": "ward/2", "type": "section", "text": {"type": "mrkdwn", "text": "*1 move*", "verbatim": true}}, {"block_id": "ward/3", "type": "section", "text": {"type": "mrkdwn", "text": "Mon Jan 11 \u00b7 Eli Fox: off \u2192 Neuro", "verbatim": true}, "accessory": {"type": "button", "action_id": "WhyMoved/0", "text": {"type": "plain_text", "text": "Why them?", "emoji": false}, "value": "{\"proposal\":1,\"move\":0}"}}, {"block_id": "ward/4", "type": "section", "text": {"type": "mrkdwn", "text": "Everything is covered.", "verbatim": true}}, {"block_id": "ward/5", "type": "context", "elements": [{"type": "mrkdwn", "text": "Proven the smallest repair.", "verbatim": true}]}, {"block_id": "ward/6", "type": "section", "text": {"type": "mrkdwn", "text": "<https://rota.example.org/review/LsLugq-dYPkk53OzAt-UXEVKYrM_18Ru/1|See the whole schedule>", "verbatim": true}}, {"block_id": "ward/7", "type": "actions", "elements": [{"type": "button", "action_id": "Approve/0", "text": {"type": "plain_text", "text": "Approve", "emoji": false}, "value": "{\"proposal\":1}", "style": "primary"}, {"type": "button", "action_id": "Reject/1", "text": {"type": "plain_text", "text": "Reject", "emoji": false}, "value": "{\"proposal\":1}"}, {"type": "button", "action_id": "AnotherOption/2", "text": {"type": "plain_text", "text": "Another option", "emoji": false}, "value": "{\"proposal\":1}"}, {"type": "static_select", "action_id": "RuleOut/3", "placeholder": {"type": "plain_text", "text": "Rule out a move", "emoji": false}, "options": [{"text": {"type": "plain_text", "text": "Mon Jan 11 \u00b7 Eli Fox: off \u2192 Neuro", "emoji": false}, "value": "{\"proposal\":1,\"move\":0}"}]}]}]}',NULL,NULL,NULL,'sent',1,'D00000002','1797750470.000011',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(3,'ward','8d2fc4fc3675485a94f834a70f3d1326','hana@example.org',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Proposed repair, Mon Jan 11*\nApproved by Hana Ito.", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Ana Ruiz is out Mon Jan 11", "verbatim": true}}, {"block_id": "ward/2", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Mon Jan 11 \u00b7 Eli Fox: off \u2192 Neuro", "verbatim": true}}]}',1,NULL,NULL,'sent',1,'D00000001','1797750470.000010',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(4,'ward','44a1f83329b24a58a4f2b4e92271bef6','omar@example.org',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Proposed repair, Mon Jan 11*\nApproved by Hana Ito.", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Ana Ruiz is out Mon Jan 11", "verbatim": true}}, {"block_id": "ward/2", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Mon Jan 11 \u00b7 Eli Fox: off \u2192 Neuro", "verbatim": true}}]}',2,NULL,NULL,'sent',1,'D00000002','1797750470.000011',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(5,'ward','9e2cb33efdb445b0bb22dc02a7145b6e','#radiology',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*The schedule for Mon Jan 11 to Fri Jan 15 has changed*", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Ana Ruiz is out Mon Jan 11", "verbatim": true}}, {"block_id": "ward/2", "type": "section", "text": {"type": "mrkdwn", "text": "*Moves*\n\u2022 Mon Jan 11 \u00b7 Eli Fox: off \u2192 Neuro", "verbatim": true}}, {"block_id": "ward/3", "type": "section", "text": {"type": "mrkdwn", "text": "<https://rota.example.org/schedule/0bUQqzGxCwclrJWOULvcrnxMzOTaxUp8?day=2027-01-11|Open the schedule>", "verbatim": true}}, {"block_id": "ward/4", "type": "context", "elements": [{"type": "mrkdwn", "text": "Version 2. Approved by Hana Ito.", "verbatim": true}]}]}',NULL,NULL,'version 2','sent',1,'C00000008','1797750471.000014',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(6,'ward','0bdcd3a5268049e4a06c1d68d33892d0','eli@example.org',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Your schedule has changed*", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Ana Ruiz is out Mon Jan 11", "verbatim": true}}, {"block_id": "ward/2", "type": "section", "text": {"type": "mrkdwn", "text": "Mon Jan 11: off \u2192 Neuro", "verbatim": true}, "accessory": {"type": "button", "action_id": "WhyMoved/0", "text": {"type": "plain_text", "text": "Why me?", "emoji": false}, "value": "{\"proposal\":1,\"move\":0}"}}, {"block_id": "ward/3", "type": "actions", "elements": [{"type": "button", "action_id": "Confirm/0", "text": {"type": "plain_text", "text": "Got it", "emoji": false}, "value": "{\"move\":1}", "style": "primary"}]}]}',NULL,NULL,NULL,'sent',1,'D00000007','1797750470.000012',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(7,'ward','dd4fcce87826417cb3aee3414d543b1b','ana@example.org',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "You are taken off Neuro on Mon Jan 11. You have nothing to make up.", "verbatim": true}}]}',NULL,NULL,NULL,'sent',1,'D00000004','1797750470.000013',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(8,'ward','88babb71b17848b8836c5a5e6d098522','ben@example.org',NULL,'{"blocks": []}',NULL,5,NULL,'sent',1,NULL,NULL,NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(9,'ward','92345bf5a7ab4552a56a2020ca36f933','ben@example.org',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "I have asked the chiefs for your leave, Tue Jan 26.", "verbatim": true}}, {"block_id": "ward/1", "type": "actions", "elements": [{"type": "button", "action_id": "WithdrawRequest/0", "text": {"type": "plain_text", "text": "Withdraw", "emoji": false}, "value": "{\"request\":1}"}]}]}',NULL,NULL,NULL,'sent',1,'D00000005','1797750472.000021',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(10,'ward','b1682eaf447f490186bc7e52ec69f151','ben@example.org',NULL,'{"blocks": []}',NULL,5,NULL,'sent',1,NULL,NULL,NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(11,'ward','380fadd29abb4d349f1e4535a97b7de0','hana@example.org','requests 1','{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Ben Ode asks for leave, Tue Jan 26*", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Cover does not suffer.", "verbatim": true}}, {"block_id": "ward/2", "type": "actions", "elements": [{"type": "button", "action_id": "DecideLeave/0", "text": {"type": "plain_text", "text": "Grant", "emoji": false}, "value": "{\"request\":1,\"grant\":true}", "style": "primary"}, {"type": "button", "action_id": "DecideLeave/1", "text": {"type": "plain_text", "text": "Decline", "emoji": false}, "value": "{\"request\":1,\"grant\":false}"}]}]}',NULL,NULL,NULL,'sent',1,'D00000001','1797750476.000023',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(12,'ward','335997a0764e418d9690f4eacd3921ad','omar@example.org','requests 1','{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Ben Ode asks for leave, Tue Jan 26*", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Cover does not suffer.", "verbatim": true}}, {"block_id": "ward/2", "type": "actions", "elements": [{"type": "button", "action_id": "DecideLeave/0", "text": {"type": "plain_text", "text": "Grant", "emoji": false}, "value": "{\"request\":1,\"grant\":true}", "style": "primary"}, {"type": "button", "action_id": "DecideLeave/1", "text": {"type": "plain_text", "text": "Decline", "emoji": false}, "value": "{\"request\":1,\"grant\":false}"}]}]}',NULL,NULL,NULL,'sent',1,'D00000002','1797750476.000024',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(13,'ward','9408fcaa60684d74b22373cb995e0b86','ben@example.org',NULL,'{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Body on Fri Jan 15*\nChoose whom to ask. The rules hold for each of these.", "verbatim": true}}, {"block_id": "ward/1", "type": "actions", "elements": [{"type": "static_select", "action_id": "OfferSwap/0", "placeholder": {"type": "plain_text", "text": "Give it to", "emoji": false}, "options": [{"text": {"type": "plain_text", "text": "Hana Ito", "emoji": false}, "value": "{\"swap\":1}"}, {"text": {"type": "plain_text", "text": "Omar Reyes", "emoji": false}, "value": "{\"swap\":2}"}, {"text": {"type": "plain_text", "text": "Dev Rao", "emoji": false}, "value": "{\"swap\":3}"}, {"text": {"type": "plain_text", "text": "Eli Fox", "emoji": false}, "value": "{\"swap\":4}"}]}, {"type": "static_select", "action_id": "OfferSwap/1", "placeholder": {"type": "plain_text", "text": "Swap with", "emoji": false}, "options": [{"text": {"type": "plain_text", "text": "Ana Ruiz: Neuro on Fri Jan 15", "emoji": false}, "value": "{\"swap\":5}"}]}]}]}',NULL,NULL,NULL,'sent',1,'D00000005','1797750476.000025',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(14,'ward','775f6586001b4c32a21122a5a3fd5f6d','eli@example.org','swaps 4','{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Ben Ode asks you for a swap*\nBen Ode gives Body on Fri Jan 15 to Eli Fox.", "verbatim": true}}, {"block_id": "ward/1", "type": "actions", "elements": [{"type": "button", "action_id": "AcceptSwap/0", "text": {"type": "plain_text", "text": "Accept", "emoji": false}, "value": "{\"swap\":4}", "style": "primary"}, {"type": "button", "action_id": "DeclineSwap/1", "text": {"type": "plain_text", "text": "Decline", "emoji": false}, "value": "{\"swap\":4}"}]}]}',NULL,NULL,NULL,'sent',1,'D00000007','1797750476.000027',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(15,'ward','0c43ac0587c84a478327205decd0d827','hana@example.org','proposals 2','{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Proposed repair, Wed Jan 13*", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Cara Lind is out Wed Jan 13 (Mammo)", "verbatim": true}}, {"block_id": "ward/2", "type": "section", "text": {"type": "mrkdwn", "text": "*2 moves*", "verbatim": true}}, {"block_id": "ward/3", "type": "section", "text": {"type": "mrkdwn", "text": "Wed Jan 13 \u00b7 Ana Ruiz: Neuro \u2192 Mammo", "verbatim": true}, "accessory": {"type": "button", "action_id": "WhyMoved/0", "text": {"type": "plain_text", "text": "Why them?", "emoji": false}, "value": "{\"proposal\":2,\"move\":0}"}}, {"block_id": "ward/4", "type": "section", "text": {"type": "mrkdwn", "text": "Wed Jan 13 \u00b7 Omar Reyes: off \u2192 Neuro", "verbatim": true}, "accessory": {"type": "button", "action_id": "WhyMoved/0", "text": {"type": "plain_text", "text": "Why them?", "emoji": false}, "value": "{\"proposal\":2,\"move\":1}"}}, {"block_id": "ward/5", "type": "section", "text": {"type": "mrkdwn", "text": "Everything is covered.", "verbatim": true}}, {"block_id": "ward/6", "type": "context", "elements": [{"type": "mrkdwn", "text": "Proven the smallest repair.", "verbatim": true}]}, {"block_id": "ward/7", "type": "section", "text": {"type": "mrkdwn", "text": "<https://rota.example.org/review/LsLugq-dYPkk53OzAt-UXEVKYrM_18Ru/2|See the whole schedule>", "verbatim": true}}, {"block_id": "ward/8", "type": "actions", "elements": [{"type": "button", "action_id": "Approve/0", "text": {"type": "plain_text", "text": "Approve", "emoji": false}, "value": "{\"proposal\":2}", "style": "primary"}, {"type": "button", "action_id": "Reject/1", "text": {"type": "plain_text", "text": "Reject", "emoji": false}, "value": "{\"proposal\":2}"}, {"type": "button", "action_id": "AnotherOption/2", "text": {"type": "plain_text", "text": "Another option", "emoji": false}, "value": "{\"proposal\":2}"}, {"type": "static_select", "action_id": "RuleOut/3", "placeholder": {"type": "plain_text", "text": "Rule out a move", "emoji": false}, "options": [{"text": {"type": "plain_text", "text": "Wed Jan 13 \u00b7 Ana Ruiz: Neuro \u2192 Mammo", "emoji": false}, "value": "{\"proposal\":2,\"move\":0}"}, {"text": {"type": "plain_text", "text": "Wed Jan 13 \u00b7 Omar Reyes: off \u2192 Neuro", "emoji": false}, "value": "{\"proposal\":2,\"move\":1}"}]}]}]}',NULL,NULL,NULL,'waiting',0,NULL,NULL,NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "outbox" VALUES(16,'ward','e8726fc7e57548599d0f65275ad5fe1c','omar@example.org','proposals 2','{"blocks": [{"block_id": "ward/0", "type": "section", "text": {"type": "mrkdwn", "text": "*Proposed repair, Wed Jan 13*", "verbatim": true}}, {"block_id": "ward/1", "type": "section", "text": {"type": "mrkdwn", "text": "\u2022 Cara Lind is out Wed Jan 13 (Mammo)", "verbatim": true}}, {"block_id": "ward/2", "type": "section", "text": {"type": "mrkdwn", "text": "*2 moves*", "verbatim": true}}, {"block_id": "ward/3", "type": "section", "text": {"type": "mrkdwn", "text": "Wed Jan 13 \u00b7 Ana Ruiz: Neuro \u2192 Mammo", "verbatim": true}, "accessory": {"type": "button", "action_id": "WhyMoved/0", "text": {"type": "plain_text", "text": "Why them?", "emoji": false}, "value": "{\"proposal\":2,\"move\":0}"}}, {"block_id": "ward/4", "type": "section", "text": {"type": "mrkdwn", "text": "Wed Jan 13 \u00b7 Omar Reyes: off \u2192 Neuro", "verbatim": true}, "accessory": {"type": "button", "action_id": "WhyMoved/0", "text": {"type": "plain_text", "text": "Why them?", "emoji": false}, "value": "{\"proposal\":2,\"move\":1}"}}, {"block_id": "ward/5", "type": "section", "text": {"type": "mrkdwn", "text": "Everything is covered.", "verbatim": true}}, {"block_id": "ward/6", "type": "context", "elements": [{"type": "mrkdwn", "text": "Proven the smallest repair.", "verbatim": true}]}, {"block_id": "ward/7", "type": "section", "text": {"type": "mrkdwn", "text": "<https://rota.example.org/review/LsLugq-dYPkk53OzAt-UXEVKYrM_18Ru/2|See the whole schedule>", "verbatim": true}}, {"block_id": "ward/8", "type": "actions", "elements": [{"type": "button", "action_id": "Approve/0", "text": {"type": "plain_text", "text": "Approve", "emoji": false}, "value": "{\"proposal\":2}", "style": "primary"}, {"type": "button", "action_id": "Reject/1", "text": {"type": "plain_text", "text": "Reject", "emoji": false}, "value": "{\"proposal\":2}"}, {"type": "button", "action_id": "AnotherOption/2", "text": {"type": "plain_text", "text": "Another option", "emoji": false}, "value": "{\"proposal\":2}"}, {"type": "static_select", "action_id": "RuleOut/3", "placeholder": {"type": "plain_text", "text": "Rule out a move", "emoji": false}, "options": [{"text": {"type": "plain_text", "text": "Wed Jan 13 \u00b7 Ana Ruiz: Neuro \u2192 Mammo", "emoji": false}, "value": "{\"proposal\":2,\"move\":0}"}, {"text": {"type": "plain_text", "text": "Wed Jan 13 \u00b7 Omar Reyes: off \u2192 Neuro", "emoji": false}, "value": "{\"proposal\":2,\"move\":1}"}]}]}]}',NULL,NULL,NULL,'waiting',0,NULL,NULL,NULL,'2027-01-11 12:00:00.000000');
CREATE TABLE people (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	name VARCHAR NOT NULL, 
	email VARCHAR NOT NULL, 
	slack_id VARCHAR NOT NULL, 
	role VARCHAR NOT NULL, 
	active BOOLEAN NOT NULL, 
	preferences JSON NOT NULL, 
	CONSTRAINT people_department FOREIGN KEY(department) REFERENCES departments ("key")
);
INSERT INTO "people" VALUES(1,'ward','Hana Ito','hana@example.org','','chief',1,'{}');
INSERT INTO "people" VALUES(2,'ward','Omar Reyes','omar@example.org','','chief',1,'{}');
INSERT INTO "people" VALUES(3,'ward','Dev Rao','dev@example.org','','deputy',1,'{}');
INSERT INTO "people" VALUES(4,'ward','Ana Ruiz','ana@example.org','','',1,'{}');
INSERT INTO "people" VALUES(5,'ward','Ben Ode','ben@example.org','','',1,'{}');
INSERT INTO "people" VALUES(6,'ward','Cara Lind','cara@example.org','','',1,'{}');
INSERT INTO "people" VALUES(7,'ward','Eli Fox','eli@example.org','','',1,'{}');
CREATE TABLE periods (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	start DATE NOT NULL, 
	"end" DATE NOT NULL, 
	version_id INTEGER NOT NULL, 
	CONSTRAINT periods_department FOREIGN KEY(department) REFERENCES departments ("key"), 
	CONSTRAINT periods_version_id FOREIGN KEY(version_id) REFERENCES versions (id)
);
INSERT INTO "periods" VALUES(1,'ward','2027-01-11','2027-01-15',2);
CREATE TABLE proposals (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	kind VARCHAR NOT NULL, 
	start DATE NOT NULL, 
	"end" DATE NOT NULL, 
	base_id INTEGER, 
	inputs VARCHAR NOT NULL, 
	ask JSON NOT NULL, 
	content BLOB NOT NULL, 
	summary JSON NOT NULL, 
	state VARCHAR NOT NULL, 
	outcome VARCHAR NOT NULL, 
	created_at DATETIME NOT NULL, 
	needed_by DATETIME NOT NULL, 
	chased INTEGER NOT NULL, 
	chased_at DATETIME NOT NULL, 
	CONSTRAINT proposals_department FOREIGN KEY(department) REFERENCES departments ("key"), 
	CONSTRAINT proposals_base_id FOREIGN KEY(base_id) REFERENCES versions (id)
);
INSERT INTO "proposals" VALUES(1,'ward','repair','2027-01-11','2027-01-15',1,'cde88d5e8bd47bdec9a831897ea9f022300bc28fc4d1fd90759da2668b6d658b','{"kind": "repair", "start": "2027-01-11", "end": "2027-01-15"}',X'789C55CFB10AC32010C6F177B9F9029E9A0632766F5F2038084A70D080DAA194BE7B0D2DE56EFC7FF75BEE05ADFBDA6105ADF432299A88002196C0A7794CBEB5B4971C4B6FB06E9B42B81EE109383B3CE3E6733E002FDFBAC7471DB58C220E4940FA433B4A73A805D4021A0E8D804640CBA115D032E810726A2D86DF5FFCB0D774CEEEFD012CEF52C6','{"kind": "repair", "start": "2027-01-11", "end": "2027-01-15", "out": [{"name": "Ana Ruiz", "first": "2027-01-11", "last": "2027-01-11"}], "lost": [["2027-01-11", "Neuro", "Ana Ruiz"]], "changes": [{"day": "2027-01-11", "name": "Eli Fox", "before": [], "after": ["Neuro"]}], "verdict": "Proven the smallest repair.", "status": "optimal"}','approved','Approved by Hana Ito.','2027-01-11 12:00:00.000000','2027-01-11 14:00:00.000000',0,'2027-01-11 12:00:00.000000');
INSERT INTO "proposals" VALUES(2,'ward','repair','2027-01-11','2027-01-15',2,'304520a409e793675e61df8fecc1c140e657c4de68bff25fd489f404822e0ba3','{"kind": "repair", "start": "2027-01-11", "end": "2027-01-15"}',X'789C55CFB10AC3201080E177B9D980674C0319BBB72F101C0425386840ED504ADFBD172A728EFFF979E8074AB5B9C2064AAA7592382182009F1C1F2D34B2A58423459F6A816DDFA580FBE9DE201623AE78D8184F10B77F3DFD2B53AD54C8210E103BD4548A43D5613B6A5051CD1CCEC3C679D8A839D403D40C1A013194E25DFBD7F8A67E89D891C385CCF707C5BC56A1','{"kind": "repair", "start": "2027-01-11", "end": "2027-01-15", "out": [{"name": "Cara Lind", "first": "2027-01-13", "last": "2027-01-13"}], "lost": [["2027-01-13", "Mammo", "Cara Lind"]], "changes": [{"day": "2027-01-13", "name": "Ana Ruiz", "before": ["Neuro"], "after": ["Mammo"]}, {"day": "2027-01-13", "name": "Omar Reyes", "before": [], "after": ["Neuro"]}], "verdict": "Proven the smallest repair.", "status": "optimal"}','open','','2027-01-11 12:00:00.000000','2027-01-13 14:00:00.000000',0,'2027-01-11 12:00:00.000000');
CREATE TABLE requests (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	person_id INTEGER NOT NULL, 
	kind VARCHAR NOT NULL, 
	first DATE NOT NULL, 
	last DATE NOT NULL, 
	duty VARCHAR NOT NULL, 
	state VARCHAR NOT NULL, 
	CONSTRAINT requests_department FOREIGN KEY(department) REFERENCES departments ("key"), 
	CONSTRAINT requests_person_id FOREIGN KEY(person_id) REFERENCES people (id)
);
INSERT INTO "requests" VALUES(1,'ward',5,'leave','2027-01-26','2027-01-26','','asked');
CREATE TABLE swaps (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	asker_id INTEGER NOT NULL, 
	colleague_id INTEGER NOT NULL, 
	day DATE NOT NULL, 
	trade JSON NOT NULL, 
	state VARCHAR NOT NULL, 
	CONSTRAINT swaps_department FOREIGN KEY(department) REFERENCES departments ("key"), 
	CONSTRAINT swaps_asker_id FOREIGN KEY(asker_id) REFERENCES people (id), 
	CONSTRAINT swaps_colleague_id FOREIGN KEY(colleague_id) REFERENCES people (id)
);
INSERT INTO "swaps" VALUES(1,'ward',5,1,'2027-01-15','{"add": [["2027-01-15", "Body", 1]], "remove": [["2027-01-15", "Body", 5]]}','suggested');
INSERT INTO "swaps" VALUES(2,'ward',5,2,'2027-01-15','{"add": [["2027-01-15", "Body", 2]], "remove": [["2027-01-15", "Body", 5]]}','suggested');
INSERT INTO "swaps" VALUES(3,'ward',5,3,'2027-01-15','{"add": [["2027-01-15", "Body", 3]], "remove": [["2027-01-15", "Body", 5]]}','suggested');
INSERT INTO "swaps" VALUES(4,'ward',5,7,'2027-01-15','{"add": [["2027-01-15", "Body", 7]], "remove": [["2027-01-15", "Body", 5]]}','asked');
INSERT INTO "swaps" VALUES(5,'ward',5,4,'2027-01-15','{"add": [["2027-01-15", "Body", 4], ["2027-01-15", "Neuro", 5]], "remove": [["2027-01-15", "Body", 5], ["2027-01-15", "Neuro", 4]]}','suggested');
CREATE TABLE uploads (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	filename VARCHAR NOT NULL, 
	content BLOB NOT NULL, 
	digest VARCHAR NOT NULL, 
	created_at DATETIME NOT NULL, 
	CONSTRAINT uploads_department FOREIGN KEY(department) REFERENCES departments ("key")
);
CREATE TABLE versions (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	department VARCHAR NOT NULL, 
	start DATE NOT NULL, 
	"end" DATE NOT NULL, 
	number INTEGER NOT NULL, 
	content BLOB NOT NULL, 
	proposal_id INTEGER, 
	published_at DATETIME NOT NULL, 
	CONSTRAINT versions_one_proposal_id UNIQUE (proposal_id), 
	CONSTRAINT versions_department FOREIGN KEY(department) REFERENCES departments ("key")
);
INSERT INTO "versions" VALUES(1,'ward','2027-01-11','2027-01-15',1,X'789C55CF310AC3300C85E1BB6856C0B29D1632766F2F6032186282073B60B94329B97BDD7691B6F78B6FD11BB8C7D661016BEC753234110142AA9B3CCDE31499F35E4BAA9D6109C120DC8EED0538AFF88D7B2CE500BCFCEB919E6D941F45129282A4A095D02A681574123A059D825E42AFA01770452899398D97C3D87BCBBF757E0012CE4F02',NULL,'2027-01-11 12:00:00.000000');
INSERT INTO "versions" VALUES(2,'ward','2027-01-11','2027-01-15',2,X'789C55CFB10AC32010C6F177B9F9029E9A0632766F5F2038084A70D080DAA194BE7B0D2DE56EFC7FF75BEE05ADFBDA6105ADF432299A88002196C0A7794CBEB5B4971C4B6FB06E9B42B81EE109383B3CE3E6733E002FDFBAC7471DB58C220E4940FA433B4A73A805D4021A0E8D804640CBA115D032E810726A2D86DF5FFCB0D774CEEEFD012CEF52C6',1,'2027-01-11 12:00:00.000000');
CREATE INDEX audit_by_department ON audit (department);
CREATE INDEX closures_by_department_last ON closures (department, last);
CREATE INDEX people_by_department ON people (department);
CREATE INDEX people_by_email ON people (email);
CREATE INDEX people_by_slack_id ON people (slack_id);
CREATE UNIQUE INDEX versions_by_department_start_number ON versions (department, start, number);
CREATE INDEX absences_by_department_last ON absences (department, last);
CREATE INDEX links_by_department_kind_person_id ON links (department, kind, person_id);
CREATE INDEX moves_by_department_last ON moves (department, last);
CREATE INDEX offers_by_department_state ON offers (department, state);
CREATE INDEX outbox_by_department_topic ON outbox (department, topic);
CREATE INDEX outbox_by_state ON outbox (state);
CREATE UNIQUE INDEX periods_by_department_end ON periods (department, "end");
CREATE INDEX proposals_by_department_state ON proposals (department, state);
CREATE INDEX requests_by_department_last ON requests (department, last);
CREATE INDEX swaps_by_department_state ON swaps (department, state);
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('people',7);
INSERT INTO "sqlite_sequence" VALUES('links',5);
INSERT INTO "sqlite_sequence" VALUES('versions',2);
INSERT INTO "sqlite_sequence" VALUES('periods',1);
INSERT INTO "sqlite_sequence" VALUES('audit',6);
INSERT INTO "sqlite_sequence" VALUES('absences',2);
INSERT INTO "sqlite_sequence" VALUES('jobs',4);
INSERT INTO "sqlite_sequence" VALUES('proposals',2);
INSERT INTO "sqlite_sequence" VALUES('outbox',16);
INSERT INTO "sqlite_sequence" VALUES('moves',1);
INSERT INTO "sqlite_sequence" VALUES('requests',1);
INSERT INTO "sqlite_sequence" VALUES('swaps',5);
COMMIT;
